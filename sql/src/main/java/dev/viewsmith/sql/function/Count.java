package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.List;
import java.util.function.Function;

/** {@code count(x)} is the sum of the stored counts, and 0 on no rows. */
final class Count implements AggregateFunction {
  /** A count of a number counts the rows. */
  static Expr.Aggregate of(Expr value) {
    return value.number().isPresent() ? Exprs.COUNT_ROWS : Exprs.aggregate("count", value);
  }

  @Override
  public List<String> names() {
    return List.of("count");
  }

  @Override
  public List<Expr.Aggregate> parts(Expr value, Sums sums) {
    return List.of(of(value));
  }

  @Override
  public Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums) {
    // Past a left join that can match nothing, DuckDB 2.0 takes a bare sum inside coalesce to be
    // always 0.
    return Exprs.call(
        "coalesce",
        AggregateFunctions.sum(part.apply(of(value))).cast(SqlTypes.BIGINT),
        Exprs.ZERO);
  }

  @Override
  public Expr ofEqualFacts(Expr value, Expr translated, Expr count, Sums sums) {
    // A row is NOT NULL only if all its fields are, yet it is counted whatever they are.
    return value.is(Operator.ROW)
        ? count
        : Exprs.when(Exprs.op(Operator.IS_NOT_NULL, translated), count);
  }
}
