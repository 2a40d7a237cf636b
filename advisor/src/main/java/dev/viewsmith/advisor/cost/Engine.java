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
  DUCKDB(122_880, 400_000, 150_000, 0.1, 0.2, 300, 0.3, 8, 1, 2, 3, 0.7, 1, 0.5, 15, 25, 30),
  POSTGRES(0, 100_000, 60_000, 15, 0.1, 400, 8, 60, 25, 20, 30, 12, 8, 12, 150, 60, 300),
  SPARK(500_000, 80_000_000, 40_000_000, 3, 3, 300, 2, 200, 10, 10, 20, 8, 10, 3, 150, 200, 200);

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
