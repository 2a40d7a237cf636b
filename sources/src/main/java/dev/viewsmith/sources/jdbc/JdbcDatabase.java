package dev.viewsmith.sources.jdbc;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A database behind a JDBC connection. A running statement is cancelled when the work is. */
abstract class JdbcDatabase implements Database {
  private static final int FETCHED_ROWS = 10_000;
  private static final long POLL_MILLISECONDS = 100;
  private static final ScheduledExecutorService WATCHER =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "viewsmith-statement-watcher");
            thread.setDaemon(true);
            return thread;
          });

  final Connection connection;
  final Progress progress;

  /** Work on a running statement. */
  interface Work<T> {
    T run() throws SQLException;
  }

  JdbcDatabase(Connection connection, Progress progress) {
    this.connection = connection;
    this.progress = progress;
  }

  /** Returns a failure of the run, or a {@link Refusal} where the statement is at fault. */
  abstract RuntimeException translate(SQLException e);

  /** Is called now and then while a statement runs. */
  void poll(Statement statement) throws SQLException {}

  /** Readies the session for a timed query, which must not write. */
  abstract void beginTrial(Duration limit);

  /** Puts the session back as it was, whether or not the timed query failed. */
  abstract void endTrial();

  /** Returns whether a query may be slower when its rows are fetched in batches. */
  abstract boolean cursorSlowsQueries();

  String typeName(ResultSetMetaData columns, int column) throws SQLException {
    return columns.getColumnTypeName(column);
  }

  @Override
  public void execute(String sql) {
    try (Statement statement = connection.createStatement()) {
      watch(statement, () -> statement.execute(sql));
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Runs a brief statement even after the work is cancelled, so that the session stays usable. */
  final void cleanUp(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public Rows query(String sql) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    // Without a cursor, PostgreSQL may use all its workers.
    Rows heading = run(sql, 0, row -> rows.add(Arrays.asList(row)));
    return new Rows(heading.columns(), heading.types(), rows);
  }

  @Override
  public void createScratch(String name, Ddl.Definition view) {
    execute(scratch("temp.main." + dialect().quoted(name), view));
  }

  /** Returns the statements that build a view as the temporary table that some SQL names. */
  final String scratch(String relation, Ddl.Definition view) {
    return Stream.concat(
            Stream.of("CREATE TEMPORARY TABLE " + relation + " AS " + view.sorted(dialect())),
            dialect().ddl().finish(view.at(relation)).stream())
        .collect(Collectors.joining("; " + OwnStatements.COMMENT));
  }

  @Override
  public Rows read(String sql, Consumer<@Nullable Object[]> consumer) {
    return run(sql, FETCHED_ROWS, consumer);
  }

  @Override
  public Timing time(String sql, Duration limit, Consumer<@Nullable Object[]> consumer) {
    return new Stopwatch(this, sql, limit).time(consumer);
  }

  private Rows run(String sql, int fetchSize, Consumer<@Nullable Object[]> consumer) {
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(fetchSize);
      return watch(
          statement,
          () -> {
            try (ResultSet result = statement.executeQuery(sql)) {
              return rows(result, consumer);
            }
          });
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  final Rows rows(ResultSet result, Consumer<@Nullable Object[]> consumer) throws SQLException {
    ResultSetMetaData metadata = result.getMetaData();
    List<String> names = new ArrayList<>();
    List<String> types = new ArrayList<>();
    for (int column = 1; column <= metadata.getColumnCount(); column++) {
      names.add(metadata.getColumnLabel(column));
      types.add(typeName(metadata, column));
    }
    TypeFamily[] families =
        types.stream().map(type -> PortableTypes.read(type).family()).toArray(TypeFamily[]::new);
    while (result.next()) {
      Task.checkCancelled(progress);
      @Nullable Object[] row = new Object[families.length];
      for (int i = 0; i < row.length; i++) {
        row[i] = value(result, i + 1, families[i]);
      }
      consumer.accept(row);
    }
    return new Rows(names, types, List.of());
  }

  /** Asks for {@code java.time} values, which the machine's time zone cannot move. */
  private static @Nullable Object value(ResultSet result, int column, TypeFamily family)
      throws SQLException {
    return switch (family) {
      case DATE -> result.getObject(column, LocalDate.class);
      case TIMESTAMP -> result.getObject(column, LocalDateTime.class);
      case INSTANT -> {
        OffsetDateTime time = result.getObject(column, OffsetDateTime.class);
        yield time == null ? null : time.toInstant();
      }
      case OTHER -> result.getString(column);
      default -> result.getObject(column);
    };
  }

  final <T> T watch(Statement statement, Work<T> work) throws SQLException {
    return watch(statement, () -> false, work);
  }

  /** Does some work, and cancels its statement once that is overdue or the run is cancelled. */
  final <T> T watch(Statement statement, BooleanSupplier overdue, Work<T> work)
      throws SQLException {
    Task.checkCancelled(progress);
    ScheduledFuture<?> watching =
        WATCHER.scheduleWithFixedDelay(
            () -> {
              try {
                if (progress.isCancelled() || overdue.getAsBoolean()) {
                  statement.cancel();
                } else {
                  poll(statement);
                }
              } catch (SQLException e) {
                // The statement has just ended.
              }
            },
            POLL_MILLISECONDS,
            POLL_MILLISECONDS,
            TimeUnit.MILLISECONDS);
    try {
      return work.run();
    } finally {
      watching.cancel(false);
    }
  }

  final RuntimeException failure(SQLException e) {
    return progress.isCancelled() ? new CancellationException("Cancelled.") : translate(e);
  }
}
