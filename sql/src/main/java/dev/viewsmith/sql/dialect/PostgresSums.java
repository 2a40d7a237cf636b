package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;

/**
 * PostgreSQL widens an integer each time it is summed, and divides decimals to a length of its own.
 */
final class PostgresSums extends BaseSums {
  PostgresSums(TypeRules types) {
    super(types);
  }

  private SqlType checkedSumType(Expr value) {
    SqlType sum = sumType(value);
    if (sum.equals(SqlTypes.REAL)) {
      throw new Declined(
          Cause.TYPE,
          "PostgreSQL adds up a REAL too roughly for a view to give the same sum",
          value);
    }
    if (!sum.family().isNumber() && !Types.isInterval(sum) && !Types.isNamed(sum, "money")) {
      throw noNumber(value);
    }
    return sum;
  }

  @Override
  public Expr typedSum(Expr value, Expr sumOfSums) {
    return checkedSumType(value).equals(SqlTypes.BIGINT)
        ? as(SqlTypes.BIGINT, sumOfSums)
        : sumOfSums;
  }

  @Override
  public Expr average(Expr value, Expr sumOfSums, Expr count) {
    SqlType sum = checkedSumType(value);
    if (Types.isNamed(sum, "money")) {
      throw noNumber(value);
    }
    boolean whole = sum.equals(SqlTypes.BIGINT) && !typeOf(sumOfSums).is(TypeFamily.DECIMAL);
    return (whole ? sumOfSums.cast(SqlTypes.NUMERIC) : sumOfSums).op(Operator.DIVIDE, count);
  }

  @Override
  public Expr weighted(Expr value, Expr translated, Expr count) {
    if (!checkedSumType(value).family().isNumber()) {
      throw noNumber(value);
    }
    SqlType type = typeOf(value);
    boolean wide = type.is(TypeFamily.DECIMAL) || sumType(value).equals(SqlTypes.DOUBLE);
    return (wide ? translated : translated.cast(SqlTypes.NUMERIC)).op(Operator.MULTIPLY, count);
  }

  @Override
  public boolean hasExactVariance(Expr value) {
    SqlType sum = sumType(value);
    if (!sum.family().isNumber()) {
      throw noNumber(value);
    }
    return Types.isExact(sum);
  }
}
