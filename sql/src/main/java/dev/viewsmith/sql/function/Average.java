package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import java.util.List;
import java.util.function.Function;

/** {@code avg(x)} is the sum of the stored sums over that of the stored counts of x. */
final class Average implements AggregateFunction {
  @Override
  public List<String> names() {
    return List.of("avg", "mean");
  }

  @Override
  public List<Expr.Aggregate> parts(Expr value, Sums sums) {
    return List.of(Sum.of(value), Count.of(value));
  }

  @Override
  public Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums) {
    return sums.average(
        value,
        Sum.of(part.apply(Sum.of(value))),
        AggregateFunctions.nullIfZero(Sum.of(part.apply(Count.of(value)))));
  }
}
