package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.advisor.execution.ResultComparison;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.write.StarSql;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Real engines for tests. One PostgreSQL server serves them all. */
final class Engines {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static EmbeddedPostgres server;

  private Engines() {}

  static synchronized EmbeddedPostgres server() throws IOException {
    if (server == null) {
      server =
          EmbeddedPostgres.builder()
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setServerConfig("shared_preload_libraries", "pg_stat_statements")
              .setServerConfig("logging_collector", "on")
              .setServerConfig("log_destination", "stderr,csvlog")
              .start();
    }
    return server;
  }

  /** Returns the URL of a new, empty PostgreSQL database. */
  static String postgresUrl() throws IOException, SQLException {
    String name = "test" + DATABASES.incrementAndGet();
    try (Connection admin = server().getPostgresDatabase().getConnection()) {
      execute(admin, "CREATE DATABASE " + name);
    }
    return "jdbc:postgresql://127.0.0.1:" + server().getPort() + "/" + name + "?user=postgres";
  }

  /**
   * Returns a database in which a plan's export has been run. PostgreSQL gets a copy of the plan's
   * files first.
   */
  static Connection withExport(Plan plan, String dialect) throws IOException, SQLException {
    Connection connection =
        DriverManager.getConnection(dialect.equals("duckdb") ? "jdbc:duckdb:" : postgresUrl());
    if (dialect.equals("postgres")) {
      copy(plan, connection);
    }
    execute(connection, plan.export(ExportRequest.to(dialect)).text());
    return connection;
  }

  private static void copy(Plan plan, Connection postgres) throws SQLException {
    Dialect dialect = Dialects.POSTGRES;
    try (Source source = Source.open(plan.design().space().lattices().cubes(), Progress.NONE)) {
      for (Table table : source.star().described()) {
        execute(
            postgres,
            table.columns().stream()
                    .map(
                        column ->
                            dialect.quoted(column.name())
                                + " "
                                + dialect.type(PortableTypes.read(column.type())))
                    .collect(
                        Collectors.joining(
                            ", ", "CREATE TABLE " + StarSql.name(table, dialect) + " (", ");"))
                + source
                    .database()
                    .query("FROM " + StarSql.name(table, Dialects.DUCKDB))
                    .rows()
                    .stream()
                    .map(
                        row ->
                            row.stream()
                                .map(
                                    value ->
                                        value == null ? "NULL" : dialect.text(value.toString()))
                                .collect(Collectors.joining(", ", "(", ")")))
                    .collect(
                        Collectors.joining(
                            ", ", "INSERT INTO " + StarSql.name(table, dialect) + " VALUES ", "")));
      }
    }
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static Database.Rows query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      Database.Rows rows =
          new Database.Rows(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        rows.columns().add(result.getMetaData().getColumnLabel(i));
        rows.types().add(result.getMetaData().getColumnTypeName(i));
      }
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= rows.columns().size(); i++) {
          row.add(result.getObject(i));
        }
        rows.rows().add(row);
      }
      return rows;
    }
  }

  /**
   * Requires every rewrite to give its original's names, types and values, and returns how many
   * there were.
   */
  static int checkRewrites(Connection connection, Rewrites rewrites) throws SQLException {
    List<Rewrites.Query> rewritten =
        rewrites.queries().stream().filter(query -> query.view() != null).toList();
    for (Rewrites.Query query : rewritten) {
      assertEquals(
          Optional.empty(),
          ResultComparison.difference(
              query(connection, query.sql()), query(connection, query.rewritten())),
          query.sql() + "\n" + query.rewritten());
    }
    return rewritten.size();
  }
}
