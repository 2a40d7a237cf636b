package dev.viewsmith.sources.jdbc;

import dev.viewsmith.sources.engine.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Times one query as a client runs it, in bounded memory.
 *
 * <p>A client fetches a whole result at once, and only then does PostgreSQL use its parallel
 * workers. But a result of unknown size may not fit the heap. So the first run goes through a
 * cursor, and a result that proves small is fetched again without one.
 */
final class Stopwatch {
  /** A query that takes less than this is run again, since noise is much of its time. */
  private static final double REPEAT_UNDER_SECONDS = 1;

  /** The most that a driver is asked to hold, as a whole result or as one batch of a cursor. */
  private static final long MOST_BYTES = Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 16);

  /** The first batch is small, since nothing is known yet of the rows' width. */
  private static final int FIRST_BATCH = 8;

  private static final int LARGEST_BATCH = 10_000;

  /** About what a driver needs for a value, besides any text. */
  private static final int VALUE_BYTES = 48;

  private final JdbcDatabase database;
  private final String sql;
  private final Duration limit;
  private long bytes;
  private long widestRow;

  Stopwatch(JdbcDatabase database, String sql, Duration limit) {
    this.database = database;
    this.sql = sql;
    this.limit = limit.compareTo(Database.NO_LIMIT) < 0 ? limit : Database.NO_LIMIT;
  }

  Database.Timing time(Consumer<@Nullable Object[]> consumer) {
    Database.Timing first = run(FIRST_BATCH, consumer);
    boolean whole = database.cursorSlowsQueries() && bytes <= MOST_BYTES;
    if (first.timedOut() || (!whole && first.seconds() >= REPEAT_UNDER_SECONDS)) {
      return first;
    }
    Database.Timing second = run(whole ? 0 : FIRST_BATCH, row -> {});
    return second.seconds() < first.seconds() ? second : first;
  }

  private Database.Timing run(int fetchSize, Consumer<@Nullable Object[]> consumer) {
    database.beginTrial(limit);
    long start = System.nanoTime();
    try {
      Database.Rows heading = fetch(fetchSize, start, consumer);
      return isOverdue(start)
          ? timedOut()
          : new Database.Timing(heading, (double) (System.nanoTime() - start) / 1e9, false);
    } catch (Database.Refusal e) {
      if (isOverdue(start)) {
        return timedOut();
      }
      throw e;
    } finally {
      database.endTrial();
    }
  }

  private Database.Rows fetch(int fetchSize, long start, Consumer<@Nullable Object[]> consumer) {
    widestRow = 0;
    try (Statement statement = database.connection.createStatement()) {
      statement.setFetchSize(fetchSize);
      return database.watch(
          statement,
          () -> isOverdue(start),
          () -> {
            try (ResultSet result = statement.executeQuery(sql)) {
              return database.rows(
                  result,
                  row -> {
                    // A server's limit is for one batch, and a cancel misses a cursor at rest.
                    if (isOverdue(start)) {
                      throw new Database.Refusal("It reached the time limit.");
                    }
                    measure(row, result);
                    consumer.accept(row);
                  });
            }
          });
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }

  /** Counts a row's bytes, and fits the next batch to the widest row so far. */
  private void measure(@Nullable Object[] row, ResultSet result) {
    long width = 1;
    for (Object value : row) {
      width += VALUE_BYTES + (value instanceof String text ? 2L * text.length() : 0);
    }
    bytes += width;
    if (width > widestRow) {
      widestRow = width;
      try {
        result.setFetchSize((int) Math.max(1, Math.min(LARGEST_BATCH, MOST_BYTES / width)));
      } catch (SQLException e) {
        throw database.failure(e);
      }
    }
  }

  private boolean isOverdue(long start) {
    return System.nanoTime() - start >= limit.toNanos();
  }

  private Database.Timing timedOut() {
    return new Database.Timing(
        new Database.Rows(List.of(), List.of(), List.of()), (double) limit.toNanos() / 1e9, true);
  }
}
