package dev.viewsmith.advisor.execution;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two results as multisets: names, types and values. */
public final class ResultComparison {
  /** Sums of floating-point numbers differ in their last digits with the order of the rows. */
  private static final double TOLERANCE = 1e-9;

  private static final double SINGLE_TOLERANCE = 1e-4;

  /**
   * A decimal with more places than this is a rounded quotient, whose last digits depend on how it
   * was reached. This many of its significant digits must agree.
   */
  private static final int DECIMAL_DIGITS = 12;

  /** The columns in which either result has such a decimal. */
  private final BitSet rounded = new BitSet();

  private ResultComparison(Database.Rows expected, Database.Rows actual) {
    Stream.concat(expected.rows().stream(), actual.rows().stream())
        .forEach(
            row ->
                IntStream.range(0, row.size())
                    .filter(i -> row.get(i) instanceof BigDecimal number && isRounded(number))
                    .forEach(rounded::set));
  }

  /** Returns how two results differ, if they do. */
  public static Optional<String> difference(Database.Rows expected, Database.Rows actual) {
    if (!expected.columns().equals(actual.columns())) {
      return Optional.of("the columns are " + actual.columns() + ", not " + expected.columns());
    }
    if (!families(expected).equals(families(actual))) {
      return Optional.of("the types are " + actual.types() + ", not " + expected.types());
    }
    if (expected.rows().size() != actual.rows().size()) {
      return Optional.of(
          "there are " + actual.rows().size() + " rows, not " + expected.rows().size());
    }
    return new ResultComparison(expected, actual).missingRow(expected, actual);
  }

  private Optional<String> missingRow(Database.Rows expected, Database.Rows actual) {
    // Rows are grouped by their exact values, and those that share them are paired by their
    // approximate ones.
    Map<List<String>, List<List<@Nullable Object>>> waiting = new HashMap<>();
    actual
        .rows()
        .forEach(row -> waiting.computeIfAbsent(exactPart(row), key -> new ArrayList<>()).add(row));
    Comparator<List<@Nullable Object>> byFloats = (a, b) -> Arrays.compare(floats(a), floats(b));
    waiting.values().forEach(rows -> rows.sort(byFloats.reversed()));
    for (List<@Nullable Object> row : expected.rows().stream().sorted(byFloats).toList()) {
      List<List<@Nullable Object>> candidates = waiting.getOrDefault(exactPart(row), List.of());
      int match = candidates.size() - 1;
      while (match >= 0 && !close(row, candidates.get(match))) {
        match--;
      }
      if (match < 0) {
        return Optional.of("the row " + Words.brief(row.toString(), 120) + " is missing");
      }
      candidates.remove(match);
    }
    return Optional.empty();
  }

  private static List<String> families(Database.Rows result) {
    return result.types().stream().map(type -> type.replaceFirst("\\(.*", "")).toList();
  }

  private static boolean isRounded(BigDecimal number) {
    return number.scale() > DECIMAL_DIGITS;
  }

  private boolean isApproximate(@Nullable Object value, int column) {
    return value instanceof Double
        || value instanceof Float
        || (value instanceof BigDecimal && rounded.get(column));
  }

  private List<String> exactPart(List<@Nullable Object> row) {
    return IntStream.range(0, row.size())
        .mapToObj(i -> isApproximate(row.get(i), i) ? "~" : exactText(row.get(i)))
        .toList();
  }

  private static String exactText(@Nullable Object value) {
    return value == null
        ? ""
        : "=" + (value instanceof BigDecimal number ? number.stripTrailingZeros() : value);
  }

  private double[] floats(List<@Nullable Object> row) {
    return IntStream.range(0, row.size())
        .mapToDouble(
            i ->
                row.get(i) instanceof Number number && isApproximate(number, i)
                    ? number.doubleValue()
                    : 0)
        .toArray();
  }

  /** Compares two rows whose exact parts are equal. */
  private boolean close(List<@Nullable Object> a, List<@Nullable Object> b) {
    return IntStream.range(0, a.size())
        .allMatch(
            i ->
                !isApproximate(a.get(i), i)
                    || (a.get(i) instanceof Number x
                        && b.get(i) instanceof Number y
                        && closeNumbers(x, y)));
  }

  private static boolean closeNumbers(Number a, Number b) {
    if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
      BigDecimal larger = x.abs().max(y.abs());
      BigDecimal lastDigit =
          BigDecimal.ONE.scaleByPowerOfTen(larger.precision() - larger.scale() - DECIMAL_DIGITS);
      return (isRounded(x) || isRounded(y))
          ? x.subtract(y).abs().compareTo(lastDigit) < 0
          : x.compareTo(y) == 0;
    }
    double x = a.doubleValue();
    double y = b.doubleValue();
    return Double.compare(x, y) == 0
        || Math.abs(x - y)
            <= (a instanceof Float ? SINGLE_TOLERANCE : TOLERANCE) * Math.max(1, Math.abs(x));
  }
}
