package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;

/** DuckDB's sums are as wide as they can be, so a sum of sums has the same type. */
final class DuckDbSums extends BaseSums {
  /** A decimal with more places might overflow when it is scaled to an integer. */
  private static final int MOST_SCALED_PLACES = 9;

  DuckDbSums(TypeRules types) {
    super(types);
  }

  @Override
  public Expr typedSum(Expr value, Expr sumOfSums) {
    return sumOfSums;
  }

  @Override
  public Expr average(Expr value, Expr sumOfSums, Expr count) {
    SqlType sum = sumType(value);
    boolean bound =
        value.contains(Expr.Parameter.class)
            && value.columns().stream().allMatch(column -> column.type().family().isNumber());
    if (typeOf(value).equals(SqlTypes.BOOLEAN) || !(sum.family().isNumber() || bound)) {
      throw noNumber(value);
    }
    if (sum instanceof SqlType.Decimal decimal
        && decimal.scale() > 0
        && decimal.scale() <= MOST_SCALED_PLACES) {
      // The engine divides two integers, and so rounds once. A cast of the decimal would round
      // first.
      Expr unit = Types.powerOfTen(decimal.scale());
      return sumOfSums
          .op(Operator.MULTIPLY, unit)
          .cast(SqlTypes.DOUBLE)
          .op(Operator.DIVIDE, count.op(Operator.MULTIPLY, unit));
    }
    return as(SqlTypes.DOUBLE, sumOfSums).op(Operator.DIVIDE, count);
  }

  @Override
  public Expr weighted(Expr value, Expr translated, Expr count) {
    SqlType type = typeOf(value);
    if (!type.family().isNumber() || type.equals(new SqlType.Whole(128, false))) {
      throw noNumber(value);
    }
    return Types.isExact(type)
        ? translated.op(Operator.MULTIPLY, count.cast(SqlTypes.HUGEINT))
        : as(SqlTypes.DOUBLE, translated).op(Operator.MULTIPLY, count);
  }
}
