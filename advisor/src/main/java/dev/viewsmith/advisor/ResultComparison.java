package dev.viewsmith.advisor;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Database;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares two results as multisets: names, types and values. */
final class ResultComparison {
  /** Sums of floating-point numbers differ in their last digits with the order of the rows. */
  private static final double TOLERANCE = 1e-9;

  private static final double SINGLE_TOLERANCE = 1e-4;

  private ResultComparison() {}

  /** Returns how two results differ, if they do. */
  static Optional<String> difference(Database.Rows expected, Database.Rows actual) {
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

  private static boolean isFloat(@Nullable Object value) {
    return value instanceof Double || value instanceof Float;
  }

  private static List<String> exactPart(List<@Nullable Object> row) {
    return row.stream()
        .map(
            value ->
                value == null
                    ? ""
                    : isFloat(value)
                        ? "~"
                        : "="
                            + (value instanceof BigDecimal number
                                ? number.stripTrailingZeros()
                                : value))
        .toList();
  }

  private static double[] floats(List<@Nullable Object> row) {
    return row.stream()
        .mapToDouble(
            value -> isFloat(value) && value instanceof Number number ? number.doubleValue() : 0)
        .toArray();
  }

  private static boolean close(List<@Nullable Object> a, List<@Nullable Object> b) {
    double[] x = floats(a);
    double[] y = floats(b);
    return IntStream.range(0, x.length)
        .allMatch(
            i ->
                Double.compare(x[i], y[i]) == 0
                    || Math.abs(x[i] - y[i])
                        <= (a.get(i) instanceof Float ? SINGLE_TOLERANCE : TOLERANCE)
                            * Math.max(1, Math.abs(x[i])));
  }
}
