package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;

/** Small questions about types that several engines' rules ask. */
final class Types {
  /** The most digits of a decimal in DuckDB and Spark. */
  static final int MOST_DIGITS = 38;

  private Types() {}

  static boolean isNamed(SqlType type, String... names) {
    return type instanceof SqlType.Named named && Arrays.stream(names).anyMatch(named::is);
  }

  static boolean isInterval(SqlType type) {
    return type.equals(SqlTypes.INTERVAL)
        || (type instanceof SqlType.Named named
            && named.name().size() == 1
            && (named.is("interval") || named.name().get(0).startsWith("interval ")));
  }

  static boolean isWallClock(SqlType type) {
    return type.is(TypeFamily.DATE) || type.is(TypeFamily.TIMESTAMP);
  }

  static boolean isExact(SqlType type) {
    return type.is(TypeFamily.INTEGER) || type.is(TypeFamily.DECIMAL);
  }

  static SqlType element(SqlType type) {
    return type instanceof SqlType.Array array ? element(array.element()) : type;
  }

  /** Returns an integer or a decimal as a decimal, if its digits are stated. */
  static Optional<SqlType.Decimal> digits(SqlType type) {
    if (type instanceof SqlType.Whole whole) {
      int digits =
          BigInteger.ONE
              .shiftLeft(whole.signed() ? whole.bits() - 1 : whole.bits())
              .toString()
              .length();
      return Optional.of(new SqlType.Decimal(Math.min(MOST_DIGITS, digits), 0));
    }
    return type instanceof SqlType.Decimal decimal
            && decimal.precision() > 0
            && decimal.scale() >= 0
            && decimal.scale() <= decimal.precision()
        ? Optional.of(decimal)
        : Optional.empty();
  }

  /** Applies a rule to the digits of two exact numbers, or gives NUMERIC if some are not stated. */
  static SqlType combine(
      SqlType left, SqlType right, BiFunction<SqlType.Decimal, SqlType.Decimal, SqlType> rule) {
    return digits(left)
        .flatMap(one -> digits(right).map(other -> rule.apply(one, other)))
        .orElse(SqlTypes.NUMERIC);
  }

  /** Returns the most digits that either of two decimals has before the point. */
  static int wholeDigits(SqlType.Decimal one, SqlType.Decimal other) {
    return Math.max(one.precision() - one.scale(), other.precision() - other.scale());
  }

  /** Returns the narrowest decimal that holds two exact numbers, where at most 38 digits do. */
  static SqlType widerDecimal(SqlType left, SqlType right) {
    return combine(
        left,
        right,
        (one, other) -> {
          int scale = Math.max(one.scale(), other.scale());
          int precision = wholeDigits(one, other) + scale;
          return precision > MOST_DIGITS ? SqlTypes.NUMERIC : new SqlType.Decimal(precision, scale);
        });
  }

  /** Returns the later in the order date, wall-clock time, instant. */
  static SqlType widerTime(SqlType left, SqlType right) {
    if (left instanceof SqlType.Timestamp one && right instanceof SqlType.Timestamp other) {
      return new SqlType.Timestamp(
          Math.max(one.precision(), other.precision()), one.instant() || other.instant());
    }
    return left.equals(SqlTypes.DATE) ? right : left;
  }

  /** Returns the value of an integer that is written out, if it is small. */
  static Optional<Integer> smallInteger(Expr expr) {
    return expr.number()
        .filter(number -> number.scale() == 0 && number.precision() < 4)
        .map(BigDecimal::intValue);
  }

  static Expr powerOfTen(int exponent) {
    return new Expr.Literal(Expr.Literal.Kind.NUMBER, BigInteger.TEN.pow(exponent).toString());
  }
}
