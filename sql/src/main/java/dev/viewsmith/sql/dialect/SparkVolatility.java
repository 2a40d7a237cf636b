package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.dialect.TypeRules.Typed;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Set;

/**
 * Spark casts a date or a wall-clock time to an instant for most of its functions on times, so
 * those move with the session's zone. The ones here do not.
 */
final class SparkVolatility extends VolatilityRules {
  private static final Set<String> CLOCK_FIELDS = Set.of("hour", "minute", "second");
  private static final Set<String> DATE_FIELDS =
      Set.of(
          "year",
          "yearofweek",
          "quarter",
          "month",
          "week",
          "day",
          "dayofweek",
          "dow",
          "dayofweek_iso",
          "dow_iso",
          "doy");

  SparkVolatility(TypeRules types, FunctionList functions) {
    super(types, functions);
  }

  @Override
  boolean isFixedCall(String name, List<Typed> args) {
    if (args.isEmpty()) {
      return false;
    }
    SqlType first = args.get(0).type();
    return switch (name) {
      case "hour", "minute", "second" -> first.is(TypeFamily.TIMESTAMP);
      case "to_date", "date" -> args.size() == 1 && converts(args.get(0), SqlTypes.DATE);
      case "unix_micros", "unix_millis", "unix_seconds", "from_utc_timestamp", "to_utc_timestamp" ->
          first.is(TypeFamily.INSTANT);
      case "timestamp_micros", "timestamp_millis", "timestamp_seconds" -> first.family().isNumber();
      case "convert_timezone" -> args.size() == 3 && args.get(2).type().is(TypeFamily.TIMESTAMP);
      case "date_part", "datepart", "typeof" -> super.isFixedCall(name, args);
      default -> false;
    };
  }

  /** A function such as try_add may make an instant of a date. */
  @Override
  boolean needsSession(String name, List<Typed> args) {
    return args.stream()
            .anyMatch(arg -> arg.type().family().isTime() || Types.isInterval(arg.type()))
        && !typeOf(new Expr.Call(name, args.stream().map(Typed::expr).toList())).isKnown();
  }

  @Override
  boolean isFixedField(String field, Typed value) {
    return (Types.isWallClock(value.type()) && DATE_FIELDS.contains(field))
        || (value.type().is(TypeFamily.TIMESTAMP) && CLOCK_FIELDS.contains(field));
  }

  @Override
  boolean isFixedArithmetic(Expr expr, List<Typed> args) {
    boolean times =
        args.stream().anyMatch(arg -> arg.type().family().isTime() || Types.isInterval(arg.type()));
    return super.isFixedArithmetic(expr, args) && (!times || typeOf(expr).isKnown());
  }

  @Override
  boolean isFixedCast(Typed value, SqlType to) {
    // Constant text that spells 'today' is read as the clock, even if it is computed.
    return !to.family().isTime()
        || !value.type().is(TypeFamily.TEXT)
        || value.expr().contains(Expr.Column.class);
  }
}
