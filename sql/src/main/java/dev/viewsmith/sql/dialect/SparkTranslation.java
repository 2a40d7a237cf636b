package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Restates an expression that was written for DuckDB or PostgreSQL, where Spark would read it in
 * another way or not at all. Functions that it has no rule for are passed on as they are.
 */
final class SparkTranslation {
  /** It holds every integer of 64 bits, with places to round. */
  private static final SqlType PARSED_NUMBER = new SqlType.Decimal(Types.MOST_DIGITS, 18);

  private final Typing read;

  SparkTranslation(Typing read) {
    this.read = read;
  }

  /** Types are always asked of the original, since only that is in the dialect which was read. */
  Expr translate(Expr original) {
    if (original instanceof Expr.Quantified test
        && test.set().is(Operator.ARRAY)
        && test.operator() == (test.all() ? Operator.NOT_EQUAL : Operator.EQUAL)) {
      return Exprs.op(
          test.all() ? Operator.NOT_IN : Operator.IN,
          Stream.concat(Stream.of(test.value()), test.set().args().stream())
              .map(this::translate)
              .toList());
    }
    if (isBucket(original)) {
      return original.map(quotient -> quotient.map(this::translate));
    }
    Expr expr = original.map(this::translate);
    if (expr instanceof Expr.Cast cast) {
      return cast(cast, read.typeOf(original.arg(0)), read.typeOf(original));
    } else if (expr instanceof Expr.Extract extract) {
      return field(extract.field(), extract.value(), read.typeOf(original.arg(0))).orElse(expr);
    } else if (expr instanceof Expr.Call call && !call.args().isEmpty()) {
      return call(call, read.typeOf(original.arg(call.args().size() - 1)), read.typeOf(original));
    } else if (expr instanceof Expr.Operation operation && !operation.args().isEmpty()) {
      return operation(operation, original);
    }
    return expr;
  }

  /**
   * {@code floor(x / 10)} is the same in decimals as in doubles, and left as it is it matches
   * Spark's queries.
   */
  private boolean isBucket(Expr expr) {
    return (expr.isCall("floor") || expr.isCall("ceil"))
        && expr.args().size() == 1
        && expr.arg(0).is(Operator.DIVIDE)
        && read.typeOf(expr.arg(0)).is(TypeFamily.FLOAT)
        && expr.arg(0)
            .arg(1)
            .number()
            .filter(divisor -> divisor.signum() != 0 && divisor.scale() == 0)
            .isPresent();
  }

  private static Expr cast(Expr.Cast cast, SqlType from, SqlType result) {
    Expr value = cast.value();
    if (cast.type().equals(SqlTypes.NUMERIC)) {
      // Spark's plain DECIMAL has no places.
      return new Expr.Cast(
          value,
          result instanceof SqlType.Decimal decimal
                  && decimal.precision() > 0
                  && decimal.precision() <= Types.MOST_DIGITS
              ? result
              : PARSED_NUMBER,
          cast.lenient());
    }
    if (!(cast.type() instanceof SqlType.Whole whole) || value.equals(Exprs.NULL)) {
      return cast;
    }
    if (from.equals(SqlTypes.UNKNOWN)) {
      throw new Declined(
          Cause.TYPE, "viewsmith cannot tell how a value is rounded to an integer", value);
    }
    // Spark cuts the fraction off. The others round a decimal away from zero, and a double to even.
    Expr rounded =
        switch (from.equals(SqlTypes.UNTYPED) ? TypeFamily.TEXT : from.family()) {
          case DECIMAL -> Exprs.call("round", value);
          case FLOAT -> Exprs.call("rint", value);
          case TEXT ->
              whole.bits() > 64
                  ? value
                  : Exprs.call("round", new Expr.Cast(value, PARSED_NUMBER, cast.lenient()));
          default -> value;
        };
    return new Expr.Cast(rounded, whole, cast.lenient());
  }

  private static Optional<Expr> field(String field, Expr value, SqlType type) {
    Expr clock = type.equals(SqlTypes.DATE) ? value.cast(SqlTypes.TIMESTAMP) : value;
    return Optional.ofNullable(
        switch (field) {
          case "dow", "dayofweek", "weekday" ->
              Exprs.call("dayofweek", value).op(Operator.SUBTRACT, Exprs.ONE);
          case "isodow" -> Exprs.call("weekday", value).op(Operator.ADD, Exprs.ONE);
          case "isoyear" -> new Expr.Extract("yearofweek", value);
          case "week" -> Exprs.call("weekofyear", value);
          case "hour", "minute", "second" ->
              type.family().isTime() ? Exprs.call(field, clock) : null;
          case "epoch" ->
              Types.isWallClock(type)
                  ? SparkClock.secondsOf(value).cast(SqlTypes.DOUBLE)
                  : type.is(TypeFamily.INSTANT) ? value.cast(SqlTypes.DOUBLE) : null;
          default -> null;
        });
  }

  private static Expr call(Expr.Call call, SqlType lastType, SqlType result) {
    List<Expr> args = call.args();
    Expr last = args.get(args.size() - 1);
    Optional<String> unit = args.get(0).text().map(BaseDialect::lowerAscii);
    return switch (call.name()) {
      case "concat" ->
          new Expr.Call(
              "concat_ws",
              Stream.concat(
                      Stream.of(Exprs.text("")),
                      args.stream()
                          .map(arg -> arg.text().isPresent() ? arg : arg.cast(SqlTypes.TEXT)))
                  .toList());
      case "date_part", "datepart" ->
          unit.flatMap(name -> field(name, last, lastType)).orElse(call);
      case "date_trunc", "datetrunc" ->
          Types.isWallClock(result)
              ? SparkClock.periodStart(grain(unit.orElse(""), call), last)
              : call;
      case "timezone" -> args.size() == 2 ? shift(last, lastType, args.get(0)) : call;
      case "dayname" -> Exprs.call("date_format", last.cast(SqlTypes.DATE), Exprs.text("EEEE"));
      case "monthname" -> Exprs.call("date_format", last.cast(SqlTypes.DATE), Exprs.text("MMMM"));
      case "log" -> args.size() == 1 ? Exprs.call("log10", last) : call;
      case "regexp_matches" ->
          args.size() == 2 && result.equals(SqlTypes.BOOLEAN)
              ? new Expr.Call("regexp_like", args)
              : call;
      default -> args.size() == 1 ? field(call.name(), last, lastType).orElse(call) : call;
    };
  }

  private static Grain grain(String unit, Expr call) {
    return Arrays.stream(Grain.values())
        .filter(grain -> unit.equals(grain.toString()) || unit.equals(grain + "s"))
        .findFirst()
        .orElseThrow(
            () ->
                new Declined(
                    Cause.SESSION,
                    "Spark would cut a time to that unit in the session's zone",
                    call));
  }

  private static Expr shift(Expr time, SqlType type, Expr zone) {
    if (!(type instanceof SqlType.Timestamp timestamp)) {
      throw new Declined(
          Cause.TYPE, "viewsmith cannot tell which way a time zone shifts a value", time);
    }
    return timestamp.instant() ? SparkClock.wallClock(time, zone) : SparkClock.instant(time, zone);
  }

  private Expr operation(Expr.Operation expr, Expr original) {
    Expr left = expr.arg(0);
    Expr right = expr.arg(expr.args().size() - 1);
    return switch (expr.operator()) {
      case AT_TIME_ZONE -> shift(left, read.typeOf(original.arg(0)), right);
      case CARET -> Exprs.call("power", left, right);
      case ARRAY -> new Expr.Call("array", expr.args());
      case SUBSCRIPT ->
          read.typeOf(original.arg(0)) instanceof SqlType.Array
              ? Exprs.call(
                  "try_element_at",
                  left,
                  Exprs.call("nullif", right.cast(SqlTypes.INTEGER), Exprs.ZERO))
              : expr;
      case DIVIDE, DIVIDE_WHOLE -> quotient(expr, read.typeOf(original));
      case ADD, SUBTRACT -> onDates(expr, original);
      default -> expr;
    };
  }

  private static Expr quotient(Expr.Operation expr, SqlType result) {
    Expr left = expr.arg(0);
    Expr right = expr.arg(1);
    if (result.is(TypeFamily.INTEGER)) {
      return left.op(Operator.DIVIDE_WHOLE, right);
    }
    if (!result.is(TypeFamily.FLOAT)) {
      return expr;
    }
    Expr quotient = left.cast(SqlTypes.DOUBLE).op(Operator.DIVIDE, right);
    if (expr.is(Operator.DIVIDE_WHOLE)
        || right.number().filter(divisor -> divisor.signum() != 0).isPresent()) {
      return quotient;
    }
    // DuckDB gives an infinity, or NaN for 0 / 0, where Spark would fail.
    return new Expr.Case(
        null,
        List.of(right.op(Operator.EQUAL, Exprs.ZERO)),
        List.of(left.op(Operator.MULTIPLY, Exprs.text("Infinity").cast(SqlTypes.DOUBLE))),
        quotient);
  }

  /**
   * In Spark two dates differ by an interval, and a date with an interval is a date or an instant.
   */
  private Expr onDates(Expr.Operation expr, Expr original) {
    List<Boolean> dates =
        original.args().stream().map(arg -> read.typeOf(arg).equals(SqlTypes.DATE)).toList();
    if (!dates.contains(false)) {
      return new Expr.Call("datediff", expr.args());
    }
    if (!dates.contains(true) || !read.typeOf(original).is(TypeFamily.TIMESTAMP)) {
      return expr;
    }
    return Exprs.op(
        expr.operator(),
        IntStream.range(0, dates.size())
            .mapToObj(i -> dates.get(i) ? expr.arg(i).cast(SqlTypes.TIMESTAMP) : expr.arg(i))
            .toList());
  }
}
