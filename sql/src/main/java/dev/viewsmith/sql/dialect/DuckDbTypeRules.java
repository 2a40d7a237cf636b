package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** DuckDB's result types. */
final class DuckDbTypeRules extends TypeRules {
  /**
   * DuckDB keeps a decimal in 64 bits if its operands fit there, and checks for overflow instead.
   */
  private static final int NARROW_DIGITS = 18;

  private static final SqlType PLAIN_DECIMAL = new SqlType.Decimal(18, 3);
  private static final SqlType JSON = TypeNames.named("json", List.of());

  DuckDbTypeRules(Functions functions, Map<Expr, SqlType> known) {
    super(functions, known);
  }

  @Override
  SqlType number(String digits, BigDecimal value) {
    if (hasExponent(digits)) {
      return SqlTypes.DOUBLE;
    }
    if (!digits.contains(".")) {
      return integer(digits, value)
          .orElseGet(
              () -> value.toBigInteger().bitLength() < 128 ? SqlTypes.HUGEINT : SqlTypes.UNKNOWN);
    }
    return digits.length() - 1 > Types.MOST_DIGITS
        ? SqlTypes.UNKNOWN
        : new SqlType.Decimal(digits.length() - 1, value.scale());
  }

  @Override
  SqlType cast(SqlType from, SqlType to) {
    return to.equals(SqlTypes.NUMERIC) ? PLAIN_DECIMAL : super.cast(from, to);
  }

  @Override
  SqlType withQuoted(SqlType type) {
    return Types.isNamed(type, "enum")
        ? SqlTypes.TEXT
        : type instanceof SqlType.Named ? SqlTypes.UNKNOWN : type;
  }

  @Override
  SqlType shared(Typed first, Typed second) {
    SqlType left = first.type();
    SqlType right = second.type();
    if (left.family().isNumber() && right.family().isNumber()) {
      return Types.isExact(left) && Types.isExact(right)
          ? (left.is(TypeFamily.INTEGER) && right.is(TypeFamily.INTEGER)
              ? integers(first, second)
              : Types.widerDecimal(left, right))
          : floats(left, right);
    }
    if (left.family().isTime() && right.family().isTime()) {
      return Types.widerTime(left, right);
    }
    return Overloads.same(left, right)
            && !(left instanceof SqlType.Named)
            && (left.equals(right) || left.is(TypeFamily.TEXT))
        ? left
        : SqlTypes.UNKNOWN;
  }

  /** An integer that is written out takes the type of the other operand if it fits there. */
  private static SqlType integers(Typed left, Typed right) {
    if (left.expr().number().isPresent() != right.expr().number().isPresent()) {
      Typed literal = left.expr().number().isPresent() ? left : right;
      SqlType.Whole other =
          (SqlType.Whole) (left.expr().number().isPresent() ? right : left).type();
      BigInteger value = literal.expr().number().orElseThrow().toBigInteger();
      if (other.signed()
          ? value.bitLength() < other.bits()
          : value.signum() >= 0 && value.bitLength() <= other.bits()) {
        return other;
      }
    }
    return widerInteger(left.type(), right.type());
  }

  private static SqlType floats(SqlType left, SqlType right) {
    return left.equals(SqlTypes.DOUBLE) || right.equals(SqlTypes.DOUBLE)
        ? SqlTypes.DOUBLE
        : SqlTypes.REAL;
  }

  @Override
  SqlType operation(Operator operator, List<Typed> args) {
    Typed first = args.get(0);
    Typed second = args.get(args.size() - 1);
    SqlType left = first.type();
    SqlType right = second.type();
    boolean numbers = left.family().isNumber() && right.family().isNumber();
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, DIVIDE_WHOLE, REMAINDER ->
          numbers ? arithmetic(operator, first, second) : times(operator, left, right);
      case CARET -> numbers ? SqlTypes.DOUBLE : SqlTypes.UNKNOWN;
      case BIT_AND, BIT_OR, SHIFT_LEFT, SHIFT_RIGHT ->
          left.is(TypeFamily.INTEGER) && right.is(TypeFamily.INTEGER)
              ? integers(first, second)
              : SqlTypes.UNKNOWN;
      case CONCAT ->
          args.stream().allMatch(this::joinsAsText)
                  && args.stream().noneMatch(arg -> arg.expr().equals(Exprs.NULL))
              ? SqlTypes.TEXT
              : SqlTypes.UNKNOWN;
      case JSON_FIELD ->
          right.is(TypeFamily.INTEGER) || isSinglePath(second) ? JSON : SqlTypes.UNKNOWN;
      case JSON_FIELD_TEXT ->
          right.is(TypeFamily.INTEGER) || isSinglePath(second) ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
      case POSITION -> SqlTypes.BIGINT;
      case SUBSCRIPT ->
          left instanceof SqlType.Array array
              ? array.element()
              : left.is(TypeFamily.TEXT) ? left : SqlTypes.UNKNOWN;
      default -> SqlTypes.UNKNOWN;
    };
  }

  /** A path with a wildcard gives a list. */
  private static boolean isSinglePath(Typed path) {
    return path.expr()
        .text()
        .filter(text -> !text.contains("*") && !text.contains(".."))
        .isPresent();
  }

  private boolean joinsAsText(Typed arg) {
    return isText(arg.type())
        || arg.type().family() != TypeFamily.OTHER
        || Types.isNamed(arg.type(), "enum", "uuid");
  }

  private static SqlType arithmetic(Operator operator, Typed first, Typed second) {
    SqlType left = first.type();
    SqlType right = second.type();
    if (!Types.isExact(left) || !Types.isExact(right)) {
      return floats(left, right);
    }
    if (operator == Operator.DIVIDE) {
      return SqlTypes.DOUBLE;
    }
    if (left.is(TypeFamily.INTEGER) && right.is(TypeFamily.INTEGER)) {
      return integers(first, second);
    }
    return switch (operator) {
      case DIVIDE_WHOLE -> SqlTypes.DOUBLE;
      case REMAINDER ->
          Types.widerDecimal(left, right).equals(SqlTypes.NUMERIC)
              ? SqlTypes.UNKNOWN
              : Types.widerDecimal(left, right);
      default -> Types.combine(left, right, (one, other) -> decimals(operator, one, other));
    };
  }

  private static SqlType decimals(Operator operator, SqlType.Decimal one, SqlType.Decimal other) {
    boolean product = operator == Operator.MULTIPLY;
    int scale = product ? one.scale() + other.scale() : Math.max(one.scale(), other.scale());
    int precision =
        product ? one.precision() + other.precision() : Types.wholeDigits(one, other) + scale + 1;
    boolean narrow =
        Math.max(one.precision(), other.precision()) <= NARROW_DIGITS
            && (!product || scale < NARROW_DIGITS);
    return new SqlType.Decimal(
        Math.min(precision, narrow ? NARROW_DIGITS : Types.MOST_DIGITS), scale);
  }

  private static SqlType times(Operator operator, SqlType left, SqlType right) {
    boolean additive = operator == Operator.ADD || operator == Operator.SUBTRACT;
    if (left.family().isTime() && additive) {
      if (right.equals(SqlTypes.INTERVAL)) {
        return left.equals(SqlTypes.DATE)
            ? SqlTypes.TIMESTAMP
            : left instanceof SqlType.Timestamp time && time.precision() == 6
                ? left
                : SqlTypes.UNKNOWN;
      }
      if (right.family().isTime()) {
        return left.equals(SqlTypes.DATE) && right.equals(left)
            ? SqlTypes.BIGINT
            : SqlTypes.INTERVAL;
      }
      return left.equals(SqlTypes.DATE) && right.is(TypeFamily.INTEGER) ? left : SqlTypes.UNKNOWN;
    }
    if (left.equals(SqlTypes.INTERVAL)
        && (additive ? right.equals(left) : right.family().isNumber())) {
      return left;
    }
    boolean commutes =
        operator == Operator.ADD
            ? right.family().isTime()
            : operator == Operator.MULTIPLY
                && left.family().isNumber()
                && right.equals(SqlTypes.INTERVAL);
    return commutes ? times(operator, right, left) : SqlTypes.UNKNOWN;
  }

  @Override
  SqlType extract(String field, SqlType value) {
    return field.equals("epoch") || field.equals("julian") || field.equals("jd")
        ? SqlTypes.DOUBLE
        : SqlTypes.BIGINT;
  }

  @Override
  SqlType call(String name, List<Typed> args, SqlType listed) {
    SqlType first = args.get(0).type();
    Typed last = args.get(args.size() - 1);
    return switch (name) {
      case "nullif" -> first.isKnown() ? first : SqlTypes.UNKNOWN;
      case "split_part", "array_to_string" -> SqlTypes.TEXT;
      case "concat" -> args.stream().allMatch(this::joinsAsText) ? SqlTypes.TEXT : SqlTypes.UNKNOWN;
      case "date_part", "datepart" ->
          args.get(0)
              .expr()
              .text()
              .map(field -> extract(BaseDialect.lowerAscii(field), last.type()))
              .orElse(SqlTypes.UNKNOWN);
      case "strptime", "try_strptime" -> hasPlainPatterns(last.expr()) ? listed : SqlTypes.UNKNOWN;
      case "date_add" -> times(Operator.ADD, first, last.type());
      case "mod" -> operation(Operator.REMAINDER, args);
      case "add", "subtract", "multiply", "divide", "xor" -> SqlTypes.UNKNOWN;
      case "json_extract",
          "json_extract_path",
          "json_extract_string",
          "json_extract_path_text",
          "json_value",
          "json_type",
          "json_array_length",
          "json_exists",
          "json_keys" ->
          args.size() == 1 || isSinglePath(last) ? listed : SqlTypes.UNKNOWN;
      case "avg", "mean" ->
          first.family().isNumber()
              ? SqlTypes.DOUBLE
              : listed.equals(SqlTypes.NUMERIC) ? SqlTypes.UNKNOWN : listed;
      case "regexp_extract" ->
          args.size() > 2 && !args.get(2).type().is(TypeFamily.INTEGER)
              ? SqlTypes.UNKNOWN
              : SqlTypes.TEXT;
      // The list leaves out a compound type's members, which may be instants.
      default ->
          listed.equals(SqlTypes.NUMERIC)
              ? ofDecimal(name, args)
              : Types.isNamed(Types.element(listed), "struct", "map", "tuple", "union", "variant")
                  ? SqlTypes.UNKNOWN
                  : listed;
    };
  }

  /** A zone makes the result an instant, and nanoseconds make it finer. */
  static boolean hasPlainPatterns(Expr patterns) {
    return (patterns.is(Operator.ARRAY) ? patterns.args() : List.of(patterns))
        .stream()
            .allMatch(
                pattern ->
                    pattern
                        .text()
                        .filter(
                            text ->
                                !text.contains("%z")
                                    && !text.contains("%Z")
                                    && !text.contains("%n"))
                        .isPresent());
  }

  private static SqlType ofDecimal(String name, List<Typed> args) {
    if (!(args.get(0).type() instanceof SqlType.Decimal value)) {
      return SqlTypes.UNKNOWN;
    }
    return switch (name) {
      case "abs" -> value;
      case "sum" ->
          value.precision() == 0 ? value : new SqlType.Decimal(Types.MOST_DIGITS, value.scale());
      case "floor", "ceil", "ceiling", "round", "trunc" ->
          places(args)
              .<SqlType>map(
                  places ->
                      new SqlType.Decimal(
                          value.precision(), Math.max(0, Math.min(places, value.scale()))))
              .orElse(SqlTypes.NUMERIC);
      default -> SqlTypes.UNKNOWN;
    };
  }
}
