package dev.viewsmith.sources.jdbc;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.effects.CatalogEffects;
import dev.viewsmith.sources.effects.PostgresDefinitions;
import dev.viewsmith.sources.engine.Effects;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's database, read in one snapshot and never committed to unless views are applied. No
 * message that leaves this class holds a password.
 */
public final class LiveDatabase extends JdbcDatabase implements AutoCloseable {
  /** Marks our statements, so that they are not taken for the user's workload. */
  public static final String MARK = "/* viewsmith */ ";

  private static final String READ_ONLY = "SET LOCAL transaction_read_only = on";

  /**
   * After the savepoint the transaction is read-only. Going back to it clears a failure, and keeps
   * the snapshot.
   */
  private static final String GUARD = "SAVEPOINT viewsmith; " + READ_ONLY;

  private static final String UNGUARD = "ROLLBACK TO SAVEPOINT viewsmith";

  private final SourceUrl url;
  private boolean guarded = true;

  private LiveDatabase(Connection connection, SourceUrl url, Progress progress) {
    super(connection, progress);
    this.url = url;
  }

  public static LiveDatabase connect(SourceUrl url, @Nullable Path driverJar, Progress progress) {
    try {
      Connection connection = driver(url, driverJar).connect(url.expanded(), url.properties());
      LiveDatabase database = new LiveDatabase(connection, url, progress);
      if (connection
          .getMetaData()
          .supportsTransactionIsolationLevel(Connection.TRANSACTION_REPEATABLE_READ)) {
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      }
      if (!url.isPostgres()) {
        connection.setReadOnly(true);
      }
      connection.setAutoCommit(false);
      if (url.isPostgres()) {
        database.execute("SET TIME ZONE 'UTC'; SELECT 1; " + GUARD);
      }
      return database;
    } catch (SQLException e) {
      String message = "Cannot connect to " + url + ": " + url.scrub(e);
      throw String.valueOf(e.getSQLState()).matches("08(?!004).*|57.*|53.*")
          ? new RunException(message)
          : new InputException(message);
    }
  }

  private static Driver driver(SourceUrl url, @Nullable Path jar) throws SQLException {
    try {
      if (jar != null && !Files.isRegularFile(jar)) {
        throw new InputException("There is no driver at " + jar + ".");
      }
      ClassLoader loader =
          jar == null
              ? LiveDatabase.class.getClassLoader()
              : new URLClassLoader(
                  new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
      for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
        if (driver.acceptsURL(url.expanded())) {
          return driver;
        }
      }
    } catch (MalformedURLException e) {
      throw new InputException("There is no driver at " + jar + ".", e);
    }
    throw new InputException(
        "No driver takes the URL "
            + url
            + ". Check its form, or for another database than PostgreSQL and DuckDB name a jar with"
            + " 'driver' or --driver.");
  }

  boolean isPostgres() {
    return url.isPostgres();
  }

  @Override
  public Dialect dialect() {
    return Dialects.POSTGRES;
  }

  @Override
  public Rows read(String sql, Consumer<@Nullable Object[]> consumer) {
    return super.read(MARK + sql, consumer);
  }

  @Override
  public Rows query(String sql) {
    return super.query(MARK + sql);
  }

  @Override
  public Effects effects() {
    return isPostgres() ? new CatalogEffects(new PostgresDefinitions(this)) : Effects.UNKNOWN;
  }

  @Override
  public Timing time(String sql, Duration limit, Consumer<@Nullable Object[]> consumer) {
    return super.time(MARK + sql, limit, consumer);
  }

  /** The server keeps the limit too, in case this process dies. A shorter one of its own stays. */
  @Override
  void beginTrial(Duration limit) {
    query(
        "SELECT set_config(name, least(nullif(setting::bigint, 0), "
            + (limit.toMillis() + 1)
            + ")::text, true) FROM pg_settings WHERE name = 'statement_timeout'");
  }

  /** Going back to the savepoint also frees the locks on the tables that the query read. */
  @Override
  void endTrial() {
    cleanUp(MARK + UNGUARD + "; " + MARK + READ_ONLY);
  }

  @Override
  boolean cursorSlowsQueries() {
    return true;
  }

  @Override
  public void createScratch(String name, String query) {
    if (!isPostgres()) {
      throw new InputException(
          "Temporary views can be built only on PostgreSQL, DuckDB and files.");
    }
    execute(
        UNGUARD
            + "; "
            + MARK
            + "CREATE TEMPORARY TABLE "
            + dialect().quoted(name)
            + " AS "
            + query
            + "; ANALYZE pg_temp."
            + dialect().quoted(name)
            + "; "
            + GUARD);
  }

  @Override
  public Optional<Catalogs> catalogs() {
    return isPostgres() ? Optional.of(this::texts) : Optional.empty();
  }

  @Override
  public long scratchBytes(String name) {
    return query(
            "SELECT pg_total_relation_size("
                + dialect().text("pg_temp." + dialect().quoted(name))
                + ")")
        .number(0)
        .longValue();
  }

  /** Runs statements and commits them, or changes nothing. */
  public void apply(List<String> statements) {
    // The statements lock their tables before they take a snapshot, so they need a new transaction.
    execute("ROLLBACK");
    guarded = false;
    Task task = Task.start(progress, "Creating the views", statements.size());
    for (String statement : statements) {
      execute(statement);
      task.advance(1);
    }
    execute("COMMIT");
  }

  @Override
  String typeName(ResultSetMetaData columns, int column) throws SQLException {
    String name = Words.fold(columns.getColumnTypeName(column));
    if (name.matches("timestamptz|timestamp with time zone|uuid|money|bit")) {
      return name.startsWith("t") ? "TIMESTAMPTZ" : name.toUpperCase(Locale.ROOT);
    }
    return switch (columns.getColumnType(column)) {
      case Types.TINYINT, Types.SMALLINT -> "SMALLINT";
      case Types.INTEGER -> "INTEGER";
      case Types.BIGINT -> "BIGINT";
      case Types.REAL -> "FLOAT";
      case Types.FLOAT, Types.DOUBLE -> "DOUBLE";
      case Types.NUMERIC, Types.DECIMAL ->
          columns.getPrecision(column) > 0 && columns.getPrecision(column) <= 38
              ? "DECIMAL(" + columns.getPrecision(column) + "," + columns.getScale(column) + ")"
              : "DECIMAL(38,10)";
      case Types.BOOLEAN, Types.BIT -> "BOOLEAN";
      case Types.DATE -> "DATE";
      case Types.TIMESTAMP -> "TIMESTAMP";
      case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR -> "VARCHAR";
      default -> name.toUpperCase(Locale.ROOT);
    };
  }

  @Override
  RuntimeException translate(SQLException e) {
    if (String.valueOf(e.getSQLState()).matches("08.*|57P.*|53.*")) {
      return new RunException(
          (e.getSQLState().startsWith("53")
                  ? "The database is short of disk or memory: "
                  : "Lost the connection to " + url + ": ")
              + url.scrub(e));
    }
    try (Statement statement = connection.createStatement()) {
      if (isPostgres() && guarded) {
        statement.execute(UNGUARD + "; " + GUARD);
      }
    } catch (SQLException again) {
      return new RunException("Lost the connection to " + url + ": " + url.scrub(e));
    }
    return new Refusal(url.scrub(e));
  }

  /** Returns the tables and views, as the schema, the name and the kind. */
  List<List<String>> relations() {
    try (ResultSet found = connection.getMetaData().getTables(null, null, null, null)) {
      List<List<String>> relations = new ArrayList<>();
      while (found.next()) {
        List<String> relation =
            List.of(
                Objects.requireNonNullElse(found.getString(2), ""),
                found.getString(3),
                String.valueOf(found.getString(4)));
        if (relation.get(2).matches("(BASE |PARTITIONED |FOREIGN )?TABLE|(MATERIALIZED )?VIEW")
            && !relation.get(0).equalsIgnoreCase("information_schema")) {
          relations.add(relation);
        }
      }
      return relations;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  String currentSchema() {
    try {
      return Objects.requireNonNullElse(connection.getSchema(), "");
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /**
   * Returns a table's declared foreign keys, as its column, the other table and that table's
   * column.
   */
  List<List<String>> foreignKeys(Table table) {
    try (ResultSet found =
        connection
            .getMetaData()
            .getImportedKeys(
                null, Objects.requireNonNullElse(table.schema(), currentSchema()), table.name())) {
      List<List<String>> keys = new ArrayList<>();
      while (found.next()) {
        keys.add(
            List.of(
                found.getString("FKCOLUMN_NAME"),
                found.getString("PKTABLE_NAME"),
                found.getString("PKCOLUMN_NAME"),
                String.valueOf(found.getString("FK_NAME"))));
      }
      return keys;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try (connection) {
      connection.rollback();
    } catch (SQLException e) {
      // A connection that is lost has been rolled back by its server.
    }
  }
}
