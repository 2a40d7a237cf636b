package dev.viewsmith.advisor.cost;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.util.Arrays;
import java.util.Locale;

/** An engine whose time is foretold, and how it skips rows. */
public enum Engine {
  DUCKDB(122_880),
  POSTGRES(0),
  SPARK(500_000);

  private static final int ROWS_ON_ONE_CORE = 100_000;

  private final int blockRows;

  Engine(int blockRows) {
    this.blockRows = blockRows;
  }

  /**
   * Returns the engine of a dialect. Another database is read as PostgreSQL is, and taken to be
   * like it.
   */
  public static Engine of(Dialect dialect) {
    return dialect.equals(Dialects.DUCKDB)
        ? DUCKDB
        : dialect.equals(Dialects.SPARK) ? SPARK : POSTGRES;
  }

  /**
   * Returns whether it keeps columns in blocks of rows, and skips those whose least and greatest
   * values fail a filter. Otherwise it keeps rows, and has indexes.
   */
  public boolean isColumnar() {
    return blockRows > 0;
  }

  /**
   * Returns the part of the work on so many rows that a query waits for. A second core shares all
   * but the first rows.
   */
  double awaited(double rows) {
    double alone = Math.max(ROWS_ON_ONE_CORE, blockRows);
    return rows <= alone ? 1 : (1 + alone / rows) / 2;
  }

  /** Returns the bytes of which whatever it stores takes a whole number. */
  long leastBytes() {
    return switch (this) {
      case DUCKDB -> ColumnFiles.DUCKDB_BLOCK;
      case POSTGRES -> PostgresPages.PAGE;
      case SPARK -> 1;
    };
  }

  int blockRows() {
    return blockRows;
  }

  public double microseconds(Step step) {
    double nanoseconds =
        switch (this) {
          case DUCKDB -> step.inDuckDb;
          case POSTGRES -> step.inPostgres;
          case SPARK -> step.inSpark;
        };
    return nanoseconds / 1000;
  }

  public double microseconds(Work work) {
    return Arrays.stream(Step.values())
        .mapToDouble(step -> work.count(step) * microseconds(step))
        .sum();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
