package dev.viewsmith.advisor.cost;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.util.Arrays;
import java.util.Locale;

/**
 * How long each step takes in an engine, and how that engine skips rows. The times are fixed, so
 * that plans repeat. The benchmark {@code costs} fits them.
 */
public enum Engine {
  DUCKDB(122_880, 140_000, 580_000, 90_000, 610_000, 0.15, 0.85, 1000, 1.0, 60, 0.98, 12, 5.1, 3.6, 0.49, 0.32, 28, 20, 58),
  POSTGRES(0, 38_000, 84_000, 70_000, 160_000, 4.7, 0.49, 1000, 7.0, 86, 66, 270, 39, 90, 20, 29, 960, 180, 620),
  SPARK(
      500_000,
      10_000_000,
      40_000_000,
      40_000_000,
      40_000_000,
      5,
      5,
      1000,
      5,
      200,
      20,
      20,
      20,
      30,
      20,
      10,
      300,
      200,
      300);

  private static final int ROWS_ON_ONE_CORE = 100_000;

  private final int blockRows;
  private final double[] nanoseconds;

  Engine(int blockRows, double... nanoseconds) {
    this.blockRows = blockRows;
    this.nanoseconds = nanoseconds;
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
    return nanoseconds[step.ordinal()] / 1000;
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
