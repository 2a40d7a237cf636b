package dev.viewsmith.sources.infer;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of the joined rows in a sample, with its values numbered. */
final class ColumnSample {
  /**
   * A dependency holds when it leaves at most this share of the rows that guessing the commonest
   * value would miss.
   */
  private static final double TOLERANCE = 0.15;

  final Expr.Column column;
  final TypeFamily family;

  private final Map<@Nullable Object, Integer> numbers = new HashMap<>();
  private int[] codes = new int[1024];
  private int rows;
  private long characters;

  ColumnSample(Expr.Column column, TypeFamily family) {
    this.column = column;
    this.family = family;
  }

  void add(@Nullable Object value) {
    if (rows == codes.length) {
      codes = Arrays.copyOf(codes, 2 * rows);
    }
    codes[rows++] = numbers.computeIfAbsent(value, unused -> numbers.size());
    characters += value instanceof String text ? text.length() : 0;
  }

  String name() {
    return column.name();
  }

  int rows() {
    return rows;
  }

  int distinct() {
    return numbers.size();
  }

  double meanLength() {
    return (double) characters / rows;
  }

  /** Returns whether this column's value fixes another's in all or nearly all rows. */
  boolean determines(ColumnSample other) {
    long[] pairs =
        IntStream.range(0, rows)
            .mapToLong(row -> (long) codes[row] << 32 | other.codes[row])
            .sorted()
            .toArray();
    int[] commonest = new int[distinct()];
    int[] others = new int[other.distinct()];
    for (int row = 0, run = 0; row < rows; row++) {
      run = row > 0 && pairs[row] == pairs[row - 1] ? run + 1 : 1;
      commonest[(int) (pairs[row] >>> 32)] = Math.max(commonest[(int) (pairs[row] >>> 32)], run);
      others[(int) pairs[row]]++;
    }
    // The first row of each value agrees with itself whatever the data, so it is no evidence.
    double missed =
        (double) (rows - Arrays.stream(commonest).sum()) / Math.max(1, rows - distinct());
    return rows - distinct() >= rows / 4
        && missed <= TOLERANCE * (1 - (double) Arrays.stream(others).max().orElse(0) / rows);
  }
}
