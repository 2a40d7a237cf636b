package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Spark's expressions for wall clocks. Most of its functions on times go through the session's
 * zone, which skips and repeats hours, so these use only the few that do not.
 */
final class SparkClock {
  private static final String UTC = "UTC";
  private static final Expr EPOCH = Exprs.text("1970-01-01 00:00:00").cast(SqlTypes.TIMESTAMP);
  private static final Expr MICROSECOND = new Expr.Interval(Exprs.text("0.000001"), "second");
  private static final Expr DAY = new Expr.Interval(Exprs.text("1"), "day");
  private static final Pattern FIELD = Pattern.compile("%Y%m%d|%.|[A-Za-z\\[\\]{}#]+|'");
  private static final Map<String, String> LETTERS =
      Map.ofEntries(
          Map.entry("%Y%m%d", "yyyyMMdd"),
          Map.entry("%Y", "yyyy"),
          Map.entry("%y", "yy"),
          Map.entry("%m", "M"),
          Map.entry("%d", "d"),
          Map.entry("%b", "MMM"),
          Map.entry("%B", "MMMM"),
          Map.entry("%H", "H"),
          Map.entry("%I", "h"),
          Map.entry("%M", "mm"),
          Map.entry("%S", "ss"),
          Map.entry("%f", "SSSSSS"),
          Map.entry("%p", "a"),
          Map.entry("%%", "%"),
          Map.entry("'", "''"));

  private SparkClock() {}

  static Expr periodStart(Grain grain, Expr clock) {
    Expr date = as(SqlTypes.DATE, clock);
    Expr time = as(SqlTypes.TIMESTAMP, clock);
    Expr midnight = date.cast(SqlTypes.TIMESTAMP);
    return switch (grain) {
      case MINUTE ->
          midnight.op(
              Operator.ADD,
              Exprs.call(
                  "make_dt_interval",
                  Exprs.ZERO,
                  Exprs.call("hour", time),
                  Exprs.call("minute", time)));
      case HOUR ->
          midnight.op(
              Operator.ADD, Exprs.call("make_dt_interval", Exprs.ZERO, Exprs.call("hour", time)));
      case DAY -> midnight;
      case WEEK, MONTH, QUARTER, YEAR ->
          Exprs.call("trunc", date, Exprs.text(grain.toString())).cast(SqlTypes.TIMESTAMP);
    };
  }

  private static Expr as(SqlType type, Expr value) {
    return value instanceof Expr.Column column && column.type().equals(type)
        ? value
        : value.cast(type);
  }

  static Expr wallClock(Expr instant, Expr zone) {
    Expr utc =
        EPOCH.op(
            Operator.ADD, MICROSECOND.op(Operator.MULTIPLY, Exprs.call("unix_micros", instant)));
    return isUtc(zone) ? utc : shift(Exprs.text(UTC), zone, utc);
  }

  static Expr instant(Expr clock, Expr zone) {
    return Exprs.call("timestamp_seconds", secondsOf(isUtc(zone) ? clock : utc(clock, zone)));
  }

  /** Returns the seconds from the start of 1970 to a wall-clock time. */
  static Expr secondsOf(Expr clock) {
    return as(SqlTypes.TIMESTAMP, clock)
        .op(Operator.SUBTRACT, EPOCH)
        .cast(new SqlType.Decimal(20, 6));
  }

  /** Of an hour that is repeated, Spark takes the first pass. The other engines take the second. */
  private static Expr utc(Expr clock, Expr zone) {
    Expr time = as(SqlTypes.TIMESTAMP, clock);
    Expr byNextOffset =
        shift(zone, Exprs.text(UTC), time.op(Operator.ADD, DAY)).op(Operator.SUBTRACT, DAY);
    return new Expr.Case(
        null,
        List.of(shift(Exprs.text(UTC), zone, byNextOffset).op(Operator.EQUAL, time)),
        List.of(byNextOffset),
        shift(zone, Exprs.text(UTC), time));
  }

  private static Expr shift(Expr from, Expr to, Expr clock) {
    return Exprs.call("convert_timezone", from, to, clock);
  }

  private static boolean isUtc(Expr zone) {
    return zone.equals(Exprs.text(UTC));
  }

  static Expr parse(Expr text, List<String> patterns) {
    List<Expr> tries = patterns.stream().map(pattern -> parse(text, pattern)).toList();
    return tries.size() == 1 ? tries.get(0) : new Expr.Call("coalesce", tries);
  }

  private static Expr parse(Expr text, String pattern) {
    // Spark can only try to read an instant, so the text is given a zone that has no gaps.
    Expr time =
        wallClock(
            Exprs.call(
                "try_to_timestamp",
                text.op(Operator.CONCAT, Exprs.text(" Z")),
                Exprs.text(javaPattern(pattern) + " X")),
            Exprs.text(UTC));
    if (!pattern.contains("%y")) {
      return time;
    }
    // Spark puts every year of two digits after 2000. DuckDB starts at 1969.
    Expr early = time.op(Operator.AT_LEAST, Exprs.text("2069-01-01").cast(SqlTypes.TIMESTAMP));
    return new Expr.Case(
        null,
        List.of(early),
        List.of(time.op(Operator.SUBTRACT, new Expr.Interval(Exprs.text("100"), "year"))),
        time);
  }

  private static String javaPattern(String strptime) {
    return FIELD
        .matcher(strptime)
        .replaceAll(
            field -> {
              if (field.group().startsWith("%") && !LETTERS.containsKey(field.group())) {
                throw new Declined(Cause.FUNCTION, "Spark cannot read a time by " + field.group());
              }
              return LETTERS.getOrDefault(field.group(), "'" + field.group() + "'");
            });
  }
}
