package dev.viewsmith.sources;

import dev.viewsmith.sources.jdbc.SourceUrl;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;

/** A new database of one PostgreSQL server that all tests share. */
public record Postgres(int port, String name) {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static EmbeddedPostgres server;

  /** Makes a database, and runs statements in it as the administrator. */
  public static Postgres with(String statements) {
    Postgres database = new Postgres(serverPort(), "test" + DATABASES.incrementAndGet());
    new Postgres(database.port, "postgres").run("CREATE DATABASE " + database.name);
    database.run(statements);
    return database;
  }

  private static synchronized int serverPort() {
    try {
      if (server == null) {
        server =
            EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("shared_preload_libraries", "pg_stat_statements")
                .setServerConfig("jit", "off")
                .start();
      }
      return server.getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns its URL as psql takes it. A password may follow the role's name, after a colon. */
  public String url(String role) {
    return "postgres://" + role + "@127.0.0.1:" + port + "/" + name;
  }

  public void run(String statements) {
    runAs("postgres", statements);
  }

  public void runAs(String role, String statements) {
    try (Connection connection = DriverManager.getConnection(new SourceUrl(url(role)).jdbc());
        Statement statement = connection.createStatement()) {
      statement.execute(statements);
    } catch (SQLException e) {
      throw new IllegalStateException(statements, e);
    }
  }
}
