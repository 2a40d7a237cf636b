package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import java.util.List;
import java.util.function.Function;

/**
 * The aggregates that pick one of their values, and so are the same aggregate of their stored
 * selves.
 */
enum Extreme implements AggregateFunction {
  MIN("min"),
  MAX("max"),
  BOOL_AND("bool_and"),
  BOOL_OR("bool_or");

  private final String function;

  Extreme(String function) {
    this.function = function;
  }

  @Override
  public List<String> names() {
    return this == BOOL_AND ? List.of(function, "every") : List.of(function);
  }

  @Override
  public List<Expr.Aggregate> parts(Expr value, Sums sums) {
    return List.of(Exprs.aggregate(function, value));
  }

  @Override
  public Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums) {
    return Exprs.aggregate(function, part.apply(Exprs.aggregate(function, value)));
  }

  @Override
  public boolean ignoresRepeats() {
    return true;
  }
}
