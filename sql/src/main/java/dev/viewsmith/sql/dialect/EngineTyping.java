package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Sums;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;

/** Joins one engine's rules for types, volatility and sums. */
record EngineTyping(Dialect dialect, Functions functions, VolatilityRules rules, Sums sums)
    implements Typing {
  @Override
  public Volatility volatility(Expr expr) {
    return rules.of(expr);
  }

  @Override
  public SqlType typeOf(Expr expr) {
    return sums.typeOf(expr);
  }

  @Override
  public Expr.Aggregate storedSum(Expr value) {
    return sums.storedSum(value);
  }

  @Override
  public Expr typedSum(Expr value, Expr sumOfSums) {
    return sums.typedSum(value, sumOfSums);
  }

  @Override
  public Expr average(Expr value, Expr sumOfSums, Expr count) {
    return sums.average(value, sumOfSums, count);
  }

  @Override
  public Expr weighted(Expr value, Expr translated, Expr count) {
    return sums.weighted(value, translated, count);
  }

  @Override
  public boolean hasExactVariance(Expr value) {
    return sums.hasExactVariance(value);
  }
}
