package dev.viewsmith.sql;

import dev.viewsmith.sql.Engine.Result;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares a rewrite's answer with its original's. */
public final class Answers {
  private static final double TOLERANCE = 1e-9;

  private Answers() {}

  /** Returns how two answers differ, if they do. A decimal's digits are no part of its type. */
  public static Optional<String> difference(Result before, Result after, boolean ordered) {
    if (!before.columns().equals(after.columns())) {
      return Optional.of("the names are " + after.columns() + ", not " + before.columns());
    }
    if (!kinds(before).equals(kinds(after))) {
      return Optional.of("the types are " + after.types() + ", not " + before.types());
    }
    if (before.rows().size() != after.rows().size()) {
      return Optional.of("there are " + after.rows().size() + " rows, not " + before.rows().size());
    }
    List<List<Object>> waiting = new ArrayList<>(ordered ? after.rows() : sorted(after));
    for (List<Object> row : ordered ? before.rows() : sorted(before)) {
      OptionalInt match =
          IntStream.range(0, ordered ? 1 : waiting.size())
              .filter(i -> same(row, waiting.get(i)))
              .findFirst();
      if (match.isEmpty()) {
        return Optional.of(
            "the row " + row + " is missing, and " + waiting.get(0) + " is in its place");
      }
      waiting.remove(match.getAsInt());
    }
    return Optional.empty();
  }

  private static List<String> kinds(Result result) {
    return result.types().stream().map(type -> type.replaceFirst("\\(.*", "")).toList();
  }

  static List<List<Object>> sorted(Result result) {
    return result.rows().stream().sorted(Comparator.comparing(Answers::shown)).toList();
  }

  /** Returns a row with its numbers to six digits. */
  static String shown(List<Object> row) {
    return row.stream()
        .map(
            value ->
                value instanceof Number number && Double.isFinite(number.doubleValue())
                    ? new BigDecimal(number.toString())
                        .round(new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString()
                    : String.valueOf(value))
        .collect(Collectors.joining(", "));
  }

  private static boolean same(List<Object> a, List<Object> b) {
    return IntStream.range(0, a.size())
        .allMatch(
            i ->
                Objects.equals(a.get(i), b.get(i))
                    || (a.get(i) instanceof Number x
                        && b.get(i) instanceof Number y
                        && isClose(x, y)));
  }

  private static boolean isClose(Number x, Number y) {
    if (x instanceof BigDecimal a
        && y instanceof BigDecimal b
        && Math.max(a.scale(), b.scale()) < 12) {
      return a.compareTo(b) == 0;
    }
    return (x instanceof Double || x instanceof Float || x instanceof BigDecimal)
        && Math.abs(x.doubleValue() - y.doubleValue())
            <= TOLERANCE * Math.max(1, Math.abs(x.doubleValue()));
  }
}
