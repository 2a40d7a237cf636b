package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import java.util.List;
import java.util.function.Function;

/** {@code sum(x)} is the sum of the stored sums, and NULL on no rows. */
final class Sum implements AggregateFunction {
  static Expr.Aggregate of(Expr value) {
    return Exprs.aggregate("sum", value);
  }

  @Override
  public List<String> names() {
    return List.of("sum");
  }

  @Override
  public List<Expr.Aggregate> parts(Expr value, Sums sums) {
    return List.of(of(value));
  }

  @Override
  public Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums) {
    return sums.typedSum(value, of(part.apply(of(value))));
  }

  @Override
  public Expr ofEqualFacts(Expr value, Expr translated, Expr count, Sums sums) {
    return value.equals(Exprs.ONE) ? count : sums.weighted(value, translated, count);
  }
}
