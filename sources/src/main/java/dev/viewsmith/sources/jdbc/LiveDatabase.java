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
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A user's database, read in one snapshot and never committed to unless views are applied. No
 * message that leaves this class holds a password.
 */
public final class LiveDatabase extends JdbcDatabase implements AutoCloseable {
  private static final String MARK = OwnStatements.COMMENT;

  /**
   * The driver logs a URL that it cannot read, password and all. A logger must be held to stay off.
   */
  private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

  /** The state of a statement that was cancelled, by its time limit or by someone. */
  private static final String CANCELLED = "57014";

  /** It is set for each transaction, since a pooler hands the session on to others. */
  private static final String SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ";

  private static final String READ_ONLY = "SET LOCAL transaction_read_only = on";

  /**
   * After the savepoint the transaction is read-only. Going back to it clears a failure, and keeps
   * the snapshot.
   */
  private static final String GUARD = "SAVEPOINT viewsmith; " + READ_ONLY;

  private static final String UNGUARD = "ROLLBACK TO SAVEPOINT viewsmith";

  private static final String WHY_READ_ONLY =
      """
      SELECT CASE WHEN pg_is_in_recovery() THEN 'the server is a read replica'
        WHEN NOT has_database_privilege(current_database(), 'TEMP') THEN 'the role has no right to TEMP'
        WHEN current_setting('default_transaction_read_only') = 'on' THEN 'default_transaction_read_only is on' END\
      """;

  private final SourceUrl url;
  private boolean guarded = true;
  private boolean inTrial;

  /** The session's statement_timeout, once it has been read. */
  private @Nullable String timeLimit;

  private LiveDatabase(Connection connection, SourceUrl url, Progress progress) {
    super(connection, progress);
    this.url = url;
  }

  public static LiveDatabase connect(SourceUrl url, @Nullable Path driverJar, Progress progress) {
    DRIVER_LOG.setLevel(Level.OFF);
    try {
      LiveDatabase database =
          new LiveDatabase(
              driver(url, driverJar).connect(url.expanded(), url.properties()), url, progress);
      try {
        database.begin();
      } catch (SQLException | RuntimeException e) {
        database.close();
        throw e;
      }
      return database;
    } catch (SQLException e) {
      if (CANCELLED.equals(e.getSQLState())) {
        throw new RunException(tooSlow(null));
      }
      String message = "Cannot connect to " + url + ": " + url.scrub(e);
      throw String.valueOf(e.getSQLState()).matches("08(?!004).*|57.*|53.*")
          ? new RunException(message)
          : new InputException(message);
    }
  }

  private void begin() throws SQLException {
    if (!isPostgres()) {
      if (connection
          .getMetaData()
          .supportsTransactionIsolationLevel(Connection.TRANSACTION_REPEATABLE_READ)) {
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      }
      connection.setReadOnly(true);
    }
    connection.setAutoCommit(false);
    if (isPostgres()) {
      execute(SNAPSHOT + "; SET TIME ZONE 'UTC'");
      timeLimit = texts("SELECT current_setting('statement_timeout')").get(0).get(0);
      execute(GUARD);
    }
  }

  private static String tooSlow(@Nullable String limit) {
    return "PostgreSQL stopped a statement at this role's statement_timeout"
        + (limit == null ? "" : " of " + limit)
        + ". To lift it for viewsmith alone, add options=-c%20statement_timeout%3D0 to the URL,"
        + " after ? or &.";
  }

  /** Puts a schema at the end of the search path. */
  void alsoSearch(String schema) {
    execute(UNGUARD);
    query(
        "SELECT set_config('search_path', concat_ws(', ',"
            + " nullif(nullif(current_setting('search_path'), ''), '\"\"'), quote_ident("
            + dialect().text(schema)
            + ")), true)");
    execute(GUARD);
  }

  private String marked(String query) {
    return isPostgres() ? OwnStatements.countedApart(query) : MARK + query;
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
    return super.read(marked(sql), consumer);
  }

  @Override
  public Rows query(String sql) {
    return super.query(marked(sql));
  }

  @Override
  public Effects effects() {
    return isPostgres() ? new CatalogEffects(new PostgresDefinitions(this)) : Effects.UNKNOWN;
  }

  @Override
  public Timing time(String sql, Duration limit, Consumer<@Nullable Object[]> consumer) {
    return super.time(marked(sql), limit, consumer);
  }

  /** The server keeps the limit too, in case this process dies. A shorter one of its own stays. */
  @Override
  void beginTrial(Duration limit) {
    query(
        "SELECT set_config(name, least(nullif(setting::bigint, 0), "
            + (limit.toMillis() + 1)
            + ")::text, true) FROM pg_settings WHERE name = 'statement_timeout'");
    inTrial = true;
  }

  /** Going back to the savepoint also frees the locks on the tables that the query read. */
  @Override
  void endTrial() {
    inTrial = false;
    cleanUp(MARK + UNGUARD + "; " + MARK + READ_ONLY);
  }

  @Override
  boolean cursorSlowsQueries() {
    return true;
  }

  @Override
  public Optional<String> whyReadOnly() {
    return isPostgres()
        ? Optional.ofNullable(texts(WHY_READ_ONLY).get(0).get(0))
        : Optional.empty();
  }

  @Override
  public OptionalLong storedBytes(String relation) {
    try {
      query("SELECT FROM " + relation + " LIMIT 0");
      return OptionalLong.of(bytesOf(relation));
    } catch (Refusal e) {
      return OptionalLong.empty();
    }
  }

  @Override
  public void createScratch(String name, Ddl.Definition view) {
    if (!isPostgres()) {
      throw new InputException(
          "Temporary views can be built only on PostgreSQL, DuckDB and files.");
    }
    execute(
        UNGUARD + "; " + MARK + scratch("pg_temp." + dialect().quoted(name), view) + "; " + GUARD);
  }

  @Override
  public Optional<Catalogs> catalogs() {
    return isPostgres() ? Optional.of(this::texts) : Optional.empty();
  }

  @Override
  public long scratchBytes(String name) {
    return bytesOf("pg_temp." + dialect().quoted(name));
  }

  private long bytesOf(String relation) {
    return query("SELECT pg_total_relation_size(" + dialect().text(relation) + ")")
        .number(0)
        .longValue();
  }

  /** Runs statements and commits them, or changes nothing. */
  public void apply(List<String> statements) {
    // The statements lock their tables before they take a snapshot, so they need a new transaction.
    execute("ROLLBACK");
    guarded = false;
    execute(SNAPSHOT);
    Task task = Task.start(progress, "Creating the views", statements.size());
    for (String statement : statements) {
      execute(MARK + statement);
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
    boolean timedOut =
        isPostgres()
            && CANCELLED.equals(e.getSQLState())
            && !"0".equals(timeLimit)
            && !url.scrub(e).contains("user request");
    try (Statement statement = connection.createStatement()) {
      if (isPostgres() && guarded) {
        statement.execute(UNGUARD + "; " + GUARD);
      }
    } catch (SQLException again) {
      return new RunException(
          timedOut ? tooSlow(timeLimit) : "Lost the connection to " + url + ": " + url.scrub(e));
    }
    if (timedOut) {
      // A user's query that is too slow spoils only its own trial.
      return inTrial ? new Refusal(tooSlow(timeLimit)) : new RunException(tooSlow(timeLimit));
    }
    return new Refusal(url.scrub(e));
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
