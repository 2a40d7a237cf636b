package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Spark's result types in ANSI mode. Its kinds of interval are not told apart. */
final class SparkTypeRules extends TypeRules {
  /** Past 38 digits Spark gives up places, but keeps this many. */
  private static final int FEWEST_PLACES = 6;

  private static final SqlType PLAIN_DECIMAL = new SqlType.Decimal(10, 0);
  private static final Pattern WHOLE_DAYS = Pattern.compile("-?\\d+ (year|month|week|day)s? ?");

  /** These also take bytes or arrays, so the list of functions gives them no one result. */
  private static final Set<String> ON_TEXT =
      Set.of(
          "concat",
          "substring",
          "substr",
          "left",
          "right",
          "lpad",
          "rpad",
          "reverse",
          "overlay",
          "upper",
          "ucase",
          "lower",
          "lcase",
          "initcap",
          "trim",
          "ltrim",
          "rtrim",
          "btrim",
          "replace",
          "translate",
          "repeat",
          "split_part",
          "substring_index",
          "regexp_replace",
          "regexp_extract",
          "concat_ws");

  SparkTypeRules(Functions functions, Map<Expr, SqlType> known) {
    super(functions, known);
  }

  @Override
  SqlType number(String digits, BigDecimal value) {
    int precision = Math.max(value.precision(), value.scale());
    return hasExponent(digits)
        ? SqlTypes.DOUBLE
        : integer(digits, value)
            .orElse(
                precision > Types.MOST_DIGITS
                    ? SqlTypes.UNKNOWN
                    : new SqlType.Decimal(precision, value.scale()));
  }

  @Override
  SqlType cast(SqlType from, SqlType to) {
    return to.equals(SqlTypes.NUMERIC) ? PLAIN_DECIMAL : super.cast(from, to);
  }

  @Override
  SqlType withQuoted(SqlType type) {
    return type.is(TypeFamily.TEXT) || type.family().isTime() ? type : SqlTypes.UNKNOWN;
  }

  @Override
  SqlType shared(Typed first, Typed second) {
    SqlType left = first.type();
    SqlType right = second.type();
    if (left.equals(right) || (left.is(TypeFamily.TEXT) && right.is(TypeFamily.TEXT))) {
      return left;
    }
    if (left.is(TypeFamily.INTEGER) && right.is(TypeFamily.INTEGER)) {
      return widerInteger(left, right);
    }
    if (left.family().isNumber() && right.family().isNumber()) {
      return Types.isExact(left) && Types.isExact(right)
          ? Types.widerDecimal(asDecimal(left), asDecimal(right))
          : SqlTypes.DOUBLE;
    }
    return left.family().isTime() && right.family().isTime()
        ? Types.widerTime(left, right)
        : SqlTypes.UNKNOWN;
  }

  private static SqlType asDecimal(SqlType type) {
    return type.equals(SqlTypes.BIGINT) ? new SqlType.Decimal(20, 0) : type;
  }

  /** Beside a decimal, an integer that is written out has only the digits that it needs. */
  private static SqlType asDecimal(Typed operand) {
    Optional<BigDecimal> written = operand.expr().number();
    return operand.type().is(TypeFamily.INTEGER) && written.isPresent()
        ? new SqlType.Decimal(written.get().precision(), 0)
        : asDecimal(operand.type());
  }

  @Override
  SqlType operation(Operator operator, List<Typed> args) {
    Typed first = args.get(0);
    Typed second = args.get(args.size() - 1);
    SqlType left = first.type();
    SqlType right = second.type();
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER ->
          left.family().isNumber() && right.family().isNumber()
              ? arithmetic(operator, first, second)
              : times(operator, first, second);
      case DIVIDE_WHOLE -> SqlTypes.BIGINT;
      case CARET, BIT_AND, BIT_OR -> widerInteger(left, right);
      case CONCAT -> isText(left) || isText(right) ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
      case POSITION -> SqlTypes.INTEGER;
      case SUBSCRIPT -> left instanceof SqlType.Array array ? array.element() : SqlTypes.UNKNOWN;
      default -> SqlTypes.UNKNOWN;
    };
  }

  private SqlType arithmetic(Operator operator, Typed left, Typed right) {
    if (!Types.isExact(left.type())
        || !Types.isExact(right.type())
        || (left.type().is(TypeFamily.INTEGER) && right.type().is(TypeFamily.INTEGER))) {
      return operator == Operator.DIVIDE ? SqlTypes.DOUBLE : shared(left, right);
    }
    return Types.combine(
        asDecimal(left),
        asDecimal(right),
        (one, other) -> {
          int scale = Math.max(one.scale(), other.scale());
          int quotient = Math.max(FEWEST_PLACES, one.scale() + other.precision() + 1);
          return switch (operator) {
            case MULTIPLY ->
                adjusted(one.precision() + other.precision() + 1, one.scale() + other.scale());
            case DIVIDE ->
                adjusted(one.precision() - one.scale() + other.scale() + quotient, quotient);
            case REMAINDER ->
                adjusted(
                    Math.min(one.precision() - one.scale(), other.precision() - other.scale())
                        + scale,
                    scale);
            default -> adjusted(Types.wholeDigits(one, other) + scale + 1, scale);
          };
        });
  }

  private static SqlType adjusted(int precision, int scale) {
    return precision <= Types.MOST_DIGITS
        ? new SqlType.Decimal(precision, scale)
        : new SqlType.Decimal(
            Types.MOST_DIGITS,
            Math.max(Types.MOST_DIGITS - precision + scale, Math.min(scale, FEWEST_PLACES)));
  }

  private static SqlType times(Operator operator, Typed first, Typed second) {
    SqlType left = first.type();
    SqlType right = second.type();
    boolean additive = operator == Operator.ADD || operator == Operator.SUBTRACT;
    if (left.family().isTime() && additive) {
      if (right.family().isTime()) {
        return SqlTypes.INTERVAL;
      }
      // A date and an interval with hours make an instant.
      boolean kept =
          left.equals(SqlTypes.DATE)
              ? right.is(TypeFamily.INTEGER) || isWholeDays(second.expr())
              : Types.isInterval(right);
      return kept ? left : SqlTypes.UNKNOWN;
    }
    if (Types.isInterval(left)
        && (additive ? Types.isInterval(right) : right.family().isNumber())) {
      return SqlTypes.INTERVAL;
    }
    boolean commutes =
        operator == Operator.ADD
            ? right.family().isTime()
            : operator == Operator.MULTIPLY && left.family().isNumber() && Types.isInterval(right);
    return commutes ? times(operator, second, first) : SqlTypes.UNKNOWN;
  }

  private static boolean isWholeDays(Expr expr) {
    return expr instanceof Expr.Interval interval
        && interval.amount() instanceof Expr.Literal amount
        && WHOLE_DAYS
            .matcher(BaseDialect.lowerAscii(amount.value() + " " + interval.unit()))
            .matches();
  }

  @Override
  SqlType extract(String field, SqlType value) {
    if (!value.family().isTime()) {
      return SqlTypes.UNKNOWN;
    }
    return field.startsWith("s") ? new SqlType.Decimal(8, 6) : SqlTypes.INTEGER;
  }

  @Override
  SqlType call(String name, List<Typed> args, SqlType listed) {
    SqlType first = args.get(0).type();
    Optional<SqlType.Decimal> decimal =
        first.is(TypeFamily.DECIMAL) ? Types.digits(first) : Optional.empty();
    if (ON_TEXT.contains(name) && isText(first)) {
      return SqlTypes.TEXT;
    }
    return switch (name) {
      case "nullif" -> first.isKnown() ? first : SqlTypes.UNKNOWN;
      case "abs" -> first.family().isNumber() ? first : SqlTypes.UNKNOWN;
      case "bool_and", "bool_or", "every", "some", "any" -> SqlTypes.BOOLEAN;
      case "mod" -> operation(Operator.REMAINDER, args);
      case "date_part", "datepart" ->
          args.get(0)
              .expr()
              .text()
              .map(
                  field -> extract(BaseDialect.lowerAscii(field), args.get(args.size() - 1).type()))
              .orElse(SqlTypes.UNKNOWN);
      case "sum" ->
          decimal
              .map(value -> bounded(value.precision() + 10, value.scale()))
              .orElseGet(() -> byFamily(first, SqlTypes.BIGINT, SqlTypes.DOUBLE));
      case "avg", "mean" ->
          decimal
              .map(value -> bounded(value.precision() + 4, value.scale() + 4))
              .orElseGet(() -> byFamily(first, SqlTypes.DOUBLE, SqlTypes.DOUBLE));
      case "floor", "ceil", "ceiling" ->
          args.size() > 1
              ? SqlTypes.NUMERIC
              : decimal
                  .map(value -> value.scale() == 0 ? value : rounded(value, 0))
                  .orElseGet(() -> byFamily(first, SqlTypes.BIGINT, SqlTypes.BIGINT));
      case "round", "bround" ->
          decimal
              .flatMap(value -> places(args).map(places -> rounded(value, places)))
              .orElseGet(() -> byFamily(first, first, first));
      default -> listed;
    };
  }

  private static SqlType byFamily(SqlType value, SqlType ofInteger, SqlType ofFloat) {
    return switch (value.family()) {
      case INTEGER -> ofInteger;
      case FLOAT -> ofFloat;
      case DECIMAL -> SqlTypes.NUMERIC;
      default -> SqlTypes.UNKNOWN;
    };
  }

  private static SqlType rounded(SqlType.Decimal value, int places) {
    int scale = Math.max(0, Math.min(places, value.scale()));
    return bounded(Math.max(value.precision() - value.scale() + 1, 1 - places) + scale, scale);
  }

  private static SqlType bounded(int precision, int scale) {
    return new SqlType.Decimal(
        Math.min(Types.MOST_DIGITS, precision), Math.min(Types.MOST_DIGITS, scale));
  }
}
