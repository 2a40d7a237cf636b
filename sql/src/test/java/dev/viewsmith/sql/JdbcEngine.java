package dev.viewsmith.sql;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** DuckDB in memory, or a new database of one PostgreSQL server that all tests share. */
public final class JdbcEngine implements Engine {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static final Map<String, String> PORTABLE =
      Map.of(
          "int2",
          "SMALLINT",
          "int4",
          "INTEGER",
          "int8",
          "BIGINT",
          "float4",
          "FLOAT",
          "float8",
          "DOUBLE",
          "bool",
          "BOOLEAN",
          "bpchar",
          "VARCHAR");
  private static EmbeddedPostgres server;

  private final Dialect dialect;
  private final String url;
  private final Connection connection;

  private JdbcEngine(Dialect dialect, String url) {
    this.dialect = dialect;
    this.url = url;
    try {
      connection = DriverManager.getConnection(url);
    } catch (SQLException e) {
      throw new Failure(url, e);
    }
    run("SET TIME ZONE 'UTC'");
  }

  /** Opens "duckdb" or "postgres". */
  public static JdbcEngine open(String name) {
    if (name.equals("duckdb")) {
      return new JdbcEngine(Dialects.DUCKDB, "jdbc:duckdb:");
    }
    String database = "test" + DATABASES.incrementAndGet();
    try (JdbcEngine admin = new JdbcEngine(Dialects.POSTGRES, url("postgres"))) {
      admin.run("CREATE DATABASE " + database);
    }
    return new JdbcEngine(Dialects.POSTGRES, url(database));
  }

  private static synchronized String url(String database) {
    try {
      if (server == null) {
        server =
            EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("jit", "off")
                .start();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + database + "?user=postgres";
  }

  /** Opens a second session of a PostgreSQL database. */
  public JdbcEngine anotherSession() {
    return new JdbcEngine(dialect, url);
  }

  @Override
  public Dialect dialect() {
    return dialect;
  }

  @Override
  public String source() {
    return url;
  }

  @Override
  public Table table(String location) {
    Result heading = run("SELECT * FROM " + location + " LIMIT 0");
    List<TableColumn> columns =
        IntStream.range(0, heading.columns().size())
            .mapToObj(
                i -> {
                  String type = heading.types().get(i);
                  return new TableColumn(
                      heading.columns().get(i),
                      PORTABLE.getOrDefault(type, type.toUpperCase(Locale.ROOT)),
                      null);
                })
            .toList();
    int dot = location.indexOf('.');
    return dialect.describe(
        new Table(
            location,
            dot < 0 ? null : location.substring(0, dot),
            location.substring(dot + 1),
            columns,
            List.of()),
        this);
  }

  @Override
  public Result run(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      Result last = new Result(List.of(), List.of(), List.of());
      for (boolean rows = statement.execute(sql);
          rows || statement.getUpdateCount() >= 0;
          rows = statement.getMoreResults()) {
        last = rows ? read(statement.getResultSet()) : last;
        if (dialect.equals(Dialects.DUCKDB)) {
          break;
        }
      }
      return last;
    } catch (SQLException e) {
      throw new Failure(sql, e);
    }
  }

  @Override
  public Result run(String sql, List<String> values) {
    if (sql.contains("$1")) {
      run("PREPARE bound AS " + sql);
      try {
        return run("EXECUTE bound(" + String.join(", ", values) + ")");
      } finally {
        run("DEALLOCATE bound");
      }
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.size(); i++) {
        Object value = run("SELECT " + values.get(i)).rows().get(0).get(0);
        if (dialect.equals(Dialects.POSTGRES) && (value == null || value instanceof String)) {
          statement.setObject(i + 1, value, Types.OTHER);
        } else {
          statement.setObject(i + 1, value);
        }
      }
      return read(statement.executeQuery());
    } catch (SQLException e) {
      throw new Failure(sql, e);
    }
  }

  private static Result read(ResultSet rows) throws SQLException {
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
      result.columns().add(rows.getMetaData().getColumnLabel(i));
      result.types().add(rows.getMetaData().getColumnTypeName(i));
    }
    while (rows.next()) {
      List<Object> row = new ArrayList<>();
      for (int i = 1; i <= result.columns().size(); i++) {
        Object value =
            result.types().get(i - 1).equals("money") ? rows.getString(i) : rows.getObject(i);
        row.add(
            value == null || value instanceof Number || value instanceof Boolean
                ? value
                : rows.getString(i));
      }
      result.rows().add(row);
    }
    return result;
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new Failure("close", e);
    }
  }
}
