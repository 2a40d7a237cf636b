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
import java.util.function.Supplier;

/**
 * PostgreSQL's result types. It calls every computed decimal plain NUMERIC, whose values each have
 * a scale of their own. A decimal with digits here means that all values have that scale, and that
 * none has more digits.
 */
final class PostgresTypeRules extends TypeRules {
  /** PostgreSQL cannot declare a decimal with more. */
  private static final int MOST_DIGITS = 1000;

  /** A sum has at most as many terms as a BIGINT can count. */
  private static final int COUNT_DIGITS = 19;

  PostgresTypeRules(Functions functions, Map<Expr, SqlType> known) {
    super(functions, known);
  }

  private static SqlType decimal(int wholeDigits, int scale) {
    return wholeDigits > MOST_DIGITS - scale
        ? SqlTypes.NUMERIC
        : new SqlType.Decimal(Math.max(1, wholeDigits + scale), scale);
  }

  @Override
  SqlType completed(SqlType given, Supplier<SqlType> derived) {
    if (given.equals(SqlTypes.NUMERIC)) {
      SqlType own = derived.get();
      return own.is(TypeFamily.DECIMAL) ? own : given;
    }
    if (given instanceof SqlType.Text text
        && text.length() == 0
        && derived.get() instanceof SqlType.Text own
        && own.form() == text.form()) {
      return new SqlType.Text(text.form(), own.length(), text.folded());
    }
    return given;
  }

  @Override
  SqlType number(String digits, BigDecimal value) {
    return integer(digits, value)
        .orElseGet(
            () ->
                hasExponent(digits)
                    ? SqlTypes.NUMERIC
                    : decimal(Math.max(0, value.precision() - value.scale()), value.scale()));
  }

  @Override
  boolean isText(SqlType type) {
    return super.isText(type) || PostgresOverloads.isText(type);
  }

  @Override
  SqlType cast(SqlType from, SqlType to) {
    if (to.equals(SqlTypes.NUMERIC)) {
      return Types.digits(from).map(SqlType.class::cast).orElse(to);
    }
    if (to instanceof SqlType.Named && Overloads.same(from, to)) {
      return from;
    }
    return Types.isNamed(from, "citext") ? to : super.cast(from, to);
  }

  @Override
  SqlType picked(String function, SqlType value) {
    boolean extreme = function.equals("min") || function.equals("max");
    return extreme && value instanceof SqlType.Text text && text.form() == SqlType.Text.Form.VARYING
        ? inherit(SqlTypes.TEXT, List.of(value))
        : value;
  }

  @Override
  SqlType withQuoted(SqlType type) {
    if (type instanceof SqlType.Text text) {
      return new SqlType.Text(text.form(), 0, text.folded());
    }
    if (type instanceof SqlType.Timestamp time) {
      return new SqlType.Timestamp(6, time.instant());
    }
    return type.is(TypeFamily.DECIMAL)
        ? SqlTypes.NUMERIC
        : type instanceof SqlType.Array array
            ? new SqlType.Array(withQuoted(array.element()))
            : type;
  }

  @Override
  SqlType shared(Typed first, Typed second) {
    SqlType left = first.type();
    SqlType right = second.type();
    if (left.equals(right)) {
      return left;
    }
    if (left.family().isNumber() && right.family().isNumber()) {
      SqlType wider = PostgresOverloads.rank(left) >= PostgresOverloads.rank(right) ? left : right;
      return !wider.is(TypeFamily.DECIMAL)
          ? wider
          : Types.combine(
              left,
              right,
              (one, other) ->
                  one.scale() == other.scale()
                      ? decimal(Types.wholeDigits(one, other), one.scale())
                      : SqlTypes.NUMERIC);
    }
    if (left.family().isTime() && right.family().isTime()) {
      return Types.widerTime(left, right);
    }
    if (left instanceof SqlType.Text one && right instanceof SqlType.Text other) {
      // Among mixed forms the order of the branches decides, and CHAR differs from the rest in its
      // padding.
      boolean padded =
          one.form() == SqlType.Text.Form.PADDED || other.form() == SqlType.Text.Form.PADDED;
      return one.form() == other.form()
          ? new SqlType.Text(one.form(), 0, false)
          : padded ? SqlTypes.UNKNOWN : SqlTypes.TEXT;
    }
    return left instanceof SqlType.Named && Overloads.same(left, right) ? left : SqlTypes.UNKNOWN;
  }

  @Override
  SqlType operation(Operator operator, List<Typed> args) {
    SqlType left = args.get(0).type();
    SqlType right = args.get(args.size() - 1).type();
    boolean json = Types.isNamed(left, "json", "jsonb");
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER ->
          left.family().isNumber() && right.family().isNumber()
              ? arithmetic(operator, left, right)
              : measures(operator, left, right);
      case CARET ->
          !left.family().isNumber() || !right.family().isNumber()
              ? SqlTypes.UNKNOWN
              : Math.max(PostgresOverloads.rank(left), PostgresOverloads.rank(right))
                      == PostgresOverloads.rank(SqlTypes.NUMERIC)
                  ? SqlTypes.NUMERIC
                  : SqlTypes.DOUBLE;
      case BIT_AND, BIT_OR -> widerInteger(left, right);
      case SHIFT_LEFT, SHIFT_RIGHT -> left.is(TypeFamily.INTEGER) ? left : SqlTypes.UNKNOWN;
      case CONCAT ->
          joinsAsText(left, right) || joinsAsText(right, left) ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
      case JSON_FIELD, JSON_PATH -> json ? left : SqlTypes.UNKNOWN;
      case JSON_FIELD_TEXT, JSON_PATH_TEXT -> json ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
      case POSITION -> SqlTypes.INTEGER;
      case SUBSCRIPT -> left instanceof SqlType.Array array ? array.element() : SqlTypes.UNKNOWN;
      default -> SqlTypes.UNKNOWN;
    };
  }

  private boolean joinsAsText(SqlType text, SqlType other) {
    return isText(text) && (isText(other) || other.family() != TypeFamily.OTHER);
  }

  private static SqlType arithmetic(Operator operator, SqlType left, SqlType right) {
    if (left.is(TypeFamily.FLOAT) || right.is(TypeFamily.FLOAT)) {
      return left.equals(right) ? left : SqlTypes.DOUBLE;
    }
    if (left.is(TypeFamily.INTEGER) && right.is(TypeFamily.INTEGER)) {
      return widerInteger(left, right);
    }
    return Types.combine(
        left,
        right,
        (one, other) ->
            switch (operator) {
              case MULTIPLY ->
                  decimal(
                      one.precision() - one.scale() + other.precision() - other.scale(),
                      one.scale() + other.scale());
              case DIVIDE -> SqlTypes.NUMERIC;
              default ->
                  decimal(Types.wholeDigits(one, other) + 1, Math.max(one.scale(), other.scale()));
            });
  }

  /** Arithmetic on times, intervals and money. */
  private static SqlType measures(Operator operator, SqlType left, SqlType right) {
    boolean additive = operator == Operator.ADD || operator == Operator.SUBTRACT;
    if (left.family().isTime() && additive) {
      if (Types.isInterval(right)
          || (right.equals(SqlTypes.UNTYPED)
              && operator == Operator.ADD
              && !left.equals(SqlTypes.DATE))) {
        return left.is(TypeFamily.INSTANT) ? SqlTypes.INSTANT : SqlTypes.TIMESTAMP;
      }
      if (right.family().isTime()) {
        return left.equals(SqlTypes.DATE) && right.equals(left)
            ? SqlTypes.INTEGER
            : SqlTypes.INTERVAL;
      }
      return left.equals(SqlTypes.DATE) && right.is(TypeFamily.INTEGER) ? left : SqlTypes.UNKNOWN;
    }
    if (Types.isInterval(left)
        && (additive ? Types.isInterval(right) : right.family().isNumber())) {
      return SqlTypes.INTERVAL;
    }
    if (Types.isNamed(left, "money")) {
      return additive || right.family().isNumber()
          ? left
          : Overloads.same(left, right) ? SqlTypes.DOUBLE : SqlTypes.UNKNOWN;
    }
    boolean commutes =
        operator == Operator.ADD
            ? right.family().isTime()
            : operator == Operator.MULTIPLY
                && left.family().isNumber()
                && !right.family().isNumber();
    return commutes ? measures(operator, right, left) : SqlTypes.UNKNOWN;
  }

  @Override
  SqlType extract(String field, SqlType value) {
    // Only the fields with fractions have a scale that is not 0.
    boolean whole =
        Set.of(
                "year",
                "quarter",
                "month",
                "week",
                "day",
                "hour",
                "minute",
                "dow",
                "isodow",
                "doy",
                "isoyear",
                "decade",
                "century",
                "millennium")
            .contains(field);
    return whole ? decimal(10, 0) : SqlTypes.NUMERIC;
  }

  @Override
  SqlType call(String name, List<Typed> args, SqlType listed) {
    SqlType first = args.get(0).type();
    if (name.equals("nullif")) {
      SqlType second = args.get(args.size() - 1).type();
      boolean kept =
          second.equals(SqlTypes.UNTYPED)
              || second.family() == first.family()
              || (first.family().isNumber()
                  && PostgresOverloads.rank(second) >= 0
                  && PostgresOverloads.rank(second) < PostgresOverloads.rank(first));
      return !kept || !first.isKnown() ? SqlTypes.UNKNOWN : picked("min", first);
    }
    if (!listed.equals(SqlTypes.NUMERIC)) {
      return listed;
    }
    Optional<SqlType.Decimal> digits = Types.digits(first);
    int whole = digits.map(each -> each.precision() - each.scale()).orElse(MOST_DIGITS);
    return switch (name) {
      case "abs" -> first;
      case "sum" -> digits.map(each -> decimal(whole + COUNT_DIGITS, each.scale())).orElse(listed);
      case "floor", "ceil", "ceiling", "round", "trunc" ->
          places(args).map(places -> rounded(whole, Math.max(0, places))).orElse(listed);
      default -> listed;
    };
  }

  /**
   * The scale is what matters, so a number of any length is taken to fit the longest declared type.
   */
  private static SqlType rounded(int wholeDigits, int scale) {
    return decimal(Math.min(wholeDigits + 1, MOST_DIGITS - scale), scale);
  }
}
