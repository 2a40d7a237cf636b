package dev.viewsmith.advisor.cost;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Estimates how many values an expression has, and the share of rows that pass a condition. Values
 * are taken to be spread evenly and independently, and the present to be the latest time in the
 * column that is compared with it.
 *
 * @param columns what is known of each column
 */
record Selectivity(Function<Expr.Column, Optional<TableStatistics.Column>> columns) {
  /** The share for a condition of which nothing is known, as in System R. */
  private static final double UNKNOWN = 1.0 / 3;

  private static final double RARE = 0.1;
  private static final double UNKNOWN_VALUES = 100;
  private static final Pattern AMOUNT =
      Pattern.compile("\\s*([-+]?\\d+(?:\\.\\d+)?)\\s*(\\p{L}*).*");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "second",
          1.0,
          "minute",
          60.0,
          "hour",
          3600.0,
          "day",
          86_400.0,
          "week",
          604_800.0,
          "month",
          2_629_746.0,
          "quarter",
          7_889_238.0,
          "year",
          31_556_952.0);
  private static final Map<String, Double> CYCLES =
      Map.of(
          "minute", 60.0, "hour", 24.0, "dow", 7.0, "isodow", 7.0, "day", 31.0, "doy", 366.0,
          "week", 53.0, "month", 12.0, "quarter", 4.0);

  static double seconds(Grain grain) {
    return requireNonNull(SECONDS.get(grain.toString()));
  }

  /** Returns the seconds from the first to the last time in the column of an expression, or 0. */
  double span(Expr time) {
    return time.columns().stream()
        .findFirst()
        .flatMap(columns)
        .map(column -> column.high() - column.low())
        .orElse(0.0);
  }

  double distinct(Expr value) {
    if (value instanceof Expr.Column column) {
      return columns.apply(column).map(TableStatistics.Column::distinct).orElse(UNKNOWN_VALUES);
    }
    if (value instanceof Expr.Operation test
        && test.operator().group().compareTo(Operator.Group.TEST) <= 0) {
      return 2;
    }
    if (value instanceof Expr.Case choice) {
      return choice.outcomes().stream().mapToDouble(this::distinct).sum();
    }
    double most =
        value.args().stream()
            .filter(arg -> arg.contains(Expr.Column.class))
            .mapToDouble(this::distinct)
            .reduce(1, (a, b) -> a * b);
    String unit =
        value instanceof Expr.Cast cast && cast.type().equals(SqlTypes.DATE)
            ? "day"
            : value.isCall("date_trunc") ? value.arg(0).text().orElse("day") : "";
    String field =
        value instanceof Expr.Extract extract
            ? extract.field()
            : value.isCall("date_part")
                ? value.arg(0).text().orElse("")
                : value instanceof Expr.Call call ? call.name() : "";
    if (SECONDS.containsKey(unit) || field.equals("year")) {
      return span(value) == 0
          ? Math.min(most, UNKNOWN_VALUES)
          : Math.min(
              most, 1 + span(value) / requireNonNull(SECONDS.get(unit.isEmpty() ? field : unit)));
    }
    boolean keepsValues =
        value instanceof Expr.Cast
            || value.is(Operator.ADD)
            || value.is(Operator.SUBTRACT)
            || value.is(Operator.MULTIPLY)
            || value.is(Operator.CONCAT)
            || value.is(Operator.AT_TIME_ZONE)
            || value.isCall("coalesce");
    return keepsValues ? most : Math.min(most, CYCLES.getOrDefault(field, UNKNOWN_VALUES));
  }

  /**
   * Returns the one operand that a condition compares with constants, which an index or a sort
   * order could serve.
   */
  static Optional<Expr> subject(Expr condition) {
    if (condition.is(Operator.OR) || condition.is(Operator.AND)) {
      List<Optional<Expr>> subjects =
          condition.args().stream().map(Selectivity::subject).distinct().toList();
      return subjects.size() == 1 ? subjects.get(0) : Optional.empty();
    }
    List<Expr> varying =
        condition.args().stream().filter(arg -> arg.contains(Expr.Column.class)).toList();
    boolean seeks =
        (condition instanceof Expr.Quantified any && !any.all() && any.operator() == Operator.EQUAL)
            || (condition instanceof Expr.Operation test
                && (test.operator().isInequality()
                    || test.is(Operator.EQUAL)
                    || test.is(Operator.IN)
                    || test.is(Operator.BETWEEN)));
    return condition instanceof Expr.Column
        ? Optional.of(condition)
        : seeks && varying.size() == 1 ? Optional.of(varying.get(0)) : Optional.empty();
  }

  /** Returns how many single values a condition asks for, or 0 for a range. */
  static int points(Expr condition) {
    if (condition.is(Operator.OR)) {
      return condition.args().stream().anyMatch(arg -> points(arg) == 0)
          ? 0
          : condition.args().stream().mapToInt(Selectivity::points).sum();
    }
    if (condition instanceof Expr.Quantified any) {
      return Math.max(2, any.set().args().size());
    }
    return condition.is(Operator.IN)
        ? condition.args().size() - 1
        : condition.is(Operator.EQUAL) || condition instanceof Expr.Column ? 1 : 0;
  }

  /** Returns the share of rows that pass all of some conditions. */
  double share(List<Expr> conditions) {
    Map<Expr, List<Expr>> ranges = new LinkedHashMap<>();
    double share = 1;
    for (Expr condition : conditions.stream().flatMap(each -> each.conjuncts().stream()).toList()) {
      Optional<Expr> subject = subject(condition);
      if (subject.isPresent()
          && condition instanceof Expr.Operation test
          && (test.operator().isInequality() || test.is(Operator.BETWEEN))) {
        ranges
            .computeIfAbsent(subject.get(), unused -> new ArrayList<>())
            .addAll(
                test.is(Operator.BETWEEN)
                    ? List.of(
                        test.arg(0).op(Operator.AT_LEAST, test.arg(1)),
                        test.arg(0).op(Operator.AT_MOST, test.arg(2)))
                    : List.of(test));
      } else {
        share *= share(condition);
      }
    }
    return ranges.entrySet().stream()
        .mapToDouble(range -> range(range.getKey(), range.getValue()))
        .reduce(share, (a, b) -> a * b);
  }

  private double share(Expr condition) {
    if (!condition.contains(Expr.Column.class)) {
      return 1;
    }
    if (condition.is(Operator.OR)) {
      double[] shares = condition.args().stream().mapToDouble(arg -> share(List.of(arg))).toArray();
      return subject(condition).isPresent()
          ? Math.min(1, Arrays.stream(shares).sum())
          : 1 - Arrays.stream(shares).map(share -> 1 - share).reduce(1, (a, b) -> a * b);
    }
    if (condition.is(Operator.NOT)) {
      return Math.max(RARE, 1 - share(List.of(condition.arg(0))));
    }
    if (condition.is(Operator.IS_NOT_NULL)
        || condition.is(Operator.NOT_EQUAL)
        || condition.is(Operator.NOT_IN)
        || condition.is(Operator.NOT_LIKE)
        || condition.is(Operator.IS_DISTINCT)) {
      return 1 - RARE;
    }
    if (points(condition) > 0 && !condition.contains(Expr.Subquery.class)) {
      return Math.min(
          1,
          points(condition)
              / (condition instanceof Expr.Column
                  ? 2
                  : condition.args().stream()
                      .mapToDouble(arg -> arg.contains(Expr.Column.class) ? distinct(arg) : 1)
                      .max()
                      .orElse(1)));
    }
    return condition.is(Operator.IS_NULL)
            || condition.is(Operator.LIKE)
            || condition.is(Operator.ILIKE)
        ? RARE
        : UNKNOWN;
  }

  private double range(Expr subject, List<Expr> limits) {
    Expr bare = subject instanceof Expr.Cast cast ? cast.value() : subject;
    TableStatistics.Column known =
        bare instanceof Expr.Column column ? columns.apply(column).orElse(null) : null;
    if (known == null || known.high() <= known.low()) {
      return limits.size() > 1 ? Math.min(RARE, 10 / distinct(subject)) : UNKNOWN;
    }
    double from = known.low();
    double to = known.high();
    double unknown = 1;
    for (Expr limit : limits) {
      boolean first = limit.arg(0).equals(subject);
      double place =
          place(
              limit.arg(first ? 1 : 0),
              known.high(),
              ((Expr.Column) bare).type().family().isTime());
      if (Double.isNaN(place)) {
        unknown *= limits.size() > 1 ? 0.5 : UNKNOWN;
      } else if ((limit.is(Operator.GREATER) || limit.is(Operator.AT_LEAST)) == first) {
        from = Math.max(from, place);
      } else {
        to = Math.min(to, place);
      }
    }
    // The distance between two doubles can overflow, and that between their halves cannot.
    double covered = Math.max(0, to / 2 - from / 2) / (known.high() / 2 - known.low() / 2);
    return unknown * Math.min(1, covered + 1 / known.distinct());
  }

  /** Returns a constant as a number or as seconds from 1970, or NaN. */
  private static double place(Expr constant, double now, boolean time) {
    if (constant.number().isPresent()) {
      return constant.number().orElseThrow().doubleValue() * (time ? 86_400 : 1);
    }
    if (constant instanceof Expr.Session
        || constant.isCall("now")
        || constant.isCall("today")
        || constant.isCall("current_date")) {
      return now;
    }
    if (constant instanceof Expr.Interval interval) {
      return length(
          interval
                  .amount()
                  .text()
                  .or(() -> interval.amount().number().map(BigDecimal::toPlainString))
                  .orElse("")
              + " "
              + interval.unit());
    }
    if (constant.text().isPresent()) {
      String text = constant.text().orElseThrow();
      return Periods.parse(text.substring(0, Math.min(19, text.length())))
          .map(moment -> (double) moment.toEpochSecond(ZoneOffset.UTC))
          .orElseGet(() -> length(text));
    }
    if (constant.is(Operator.ADD) || constant.is(Operator.SUBTRACT)) {
      return place(constant.arg(0), now, time)
          + (constant.is(Operator.ADD) ? 1 : -1) * place(constant.arg(1), now, time);
    }
    if (constant instanceof Expr.Cast
        || constant instanceof Expr.Extract
        || constant.is(Operator.AT_TIME_ZONE)
        || constant.isCall("to_timestamp")
        || constant.isCall("to_date")) {
      return place(constant.arg(0), now, time);
    }
    return constant.isCall("date_trunc") && constant.args().size() > 1
        ? place(constant.arg(1), now, time)
        : Double.NaN;
  }

  private static double length(String text) {
    Matcher parts = AMOUNT.matcher(text);
    return !parts.matches()
        ? Double.NaN
        : Double.parseDouble(parts.group(1))
            * (parts.group(2).isEmpty()
                ? 1
                : SECONDS.getOrDefault(
                    parts.group(2).toLowerCase(Locale.ROOT).replaceFirst("s$", ""), Double.NaN));
  }
}
