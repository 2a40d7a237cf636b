package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;

/** How one engine types sums, averages and variances, which rolled-up ones must follow. */
public interface Sums {
  /** Returns the type of an expression, or {@link SqlTypes#UNKNOWN}. */
  SqlType typeOf(Expr expr);

  /**
   * Returns what a view stores for {@code sum(value)}: that sum, or a wider one that cannot
   * overflow.
   */
  Expr.Aggregate storedSum(Expr value);

  /**
   * Gives a sum of partial sums of a value the type that {@code sum(value)} has.
   *
   * @throws Declined if that type cannot be told, or the engine's own sum is too rough to match
   */
  Expr typedSum(Expr value, Expr sumOfSums);

  /**
   * Returns {@code avg(value)}, with its digits and type, from a sum of partial sums and a sum of
   * counts that is NULL in place of 0.
   *
   * @throws Declined if it cannot be matched
   */
  Expr average(Expr value, Expr sumOfSums, Expr count);

  /**
   * Returns a translation of a value times a BIGINT count, computed so that it does not overflow
   * and can stand for a partial sum of that value.
   *
   * @throws Declined if the value is no number of a known type
   */
  Expr weighted(Expr value, Expr translated, Expr count);

  /**
   * Returns whether the variance of a value is an exact decimal of any length, and not a double.
   *
   * @throws Declined if that cannot be told
   */
  boolean hasExactVariance(Expr value);
}
