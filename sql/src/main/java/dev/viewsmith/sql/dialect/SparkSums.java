package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;

/** Spark adds ten digits to a decimal each time it is summed, and fails if a sum overflows. */
final class SparkSums extends BaseSums {
  private static final SqlType WIDEST = new SqlType.Decimal(Types.MOST_DIGITS, 0);

  /** Dividing a longer decimal's sum by a count would keep fewer places than its average has. */
  private static final int MOST_AVERAGED_DIGITS = 18;

  /** Spark's optimizer averages a decimal this short in doubles, which shows in how ties round. */
  private static final int MOST_DOUBLE_DIGITS = 11;

  SparkSums(TypeRules types) {
    super(types);
  }

  @Override
  public Expr.Aggregate storedSum(Expr value) {
    return super.storedSum(typeOf(value).equals(SqlTypes.BIGINT) ? value.cast(WIDEST) : value);
  }

  @Override
  public Expr typedSum(Expr value, Expr sumOfSums) {
    SqlType sum = sumType(value);
    if (!sum.family().isNumber() || sum.equals(SqlTypes.NUMERIC)) {
      throw noNumber(value);
    }
    return sum.equals(SqlTypes.DOUBLE) ? sumOfSums : as(sum, sumOfSums);
  }

  @Override
  public Expr average(Expr value, Expr sumOfSums, Expr count) {
    SqlType sum = sumType(value);
    if (!sum.family().isNumber()) {
      throw noNumber(value);
    }
    if (!sum.is(TypeFamily.DECIMAL)) {
      return as(SqlTypes.DOUBLE, sumOfSums).op(Operator.DIVIDE, count);
    }
    SqlType.Decimal digits =
        Types.digits(typeOf(value))
            .filter(decimal -> decimal.precision() <= MOST_AVERAGED_DIGITS)
            .orElseThrow(
                () ->
                    new Declined(
                        Cause.TYPE,
                        "viewsmith cannot round the average of a long decimal as Spark does",
                        value));
    SqlType average = new SqlType.Decimal(digits.precision() + 4, digits.scale() + 4);
    if (digits.precision() > MOST_DOUBLE_DIGITS) {
      return sumOfSums.cast(sum).op(Operator.DIVIDE, as(SqlTypes.BIGINT, count)).cast(average);
    }
    Expr unit = Types.powerOfTen(digits.scale());
    return sumOfSums
        .op(Operator.MULTIPLY, unit)
        .cast(SqlTypes.DOUBLE)
        .op(Operator.DIVIDE, count)
        .op(Operator.DIVIDE, unit)
        .cast(average);
  }

  @Override
  public Expr weighted(Expr value, Expr translated, Expr count) {
    SqlType type = typeOf(value);
    if (type.is(TypeFamily.FLOAT)) {
      return as(SqlTypes.DOUBLE, translated).op(Operator.MULTIPLY, count);
    }
    SqlType.Decimal digits = Types.digits(type).orElseThrow(() -> noNumber(value));
    SqlType counted = new SqlType.Decimal(19, 0);
    Expr product = new Expr.Column("", "value", digits).op(Operator.MULTIPLY, count.cast(counted));
    if (!(typeOf(product) instanceof SqlType.Decimal kept) || kept.scale() < digits.scale()) {
      throw new Declined(
          Cause.TYPE, "Spark would round a long decimal that is multiplied by a count", value);
    }
    return translated.op(Operator.MULTIPLY, count.cast(counted));
  }
}
