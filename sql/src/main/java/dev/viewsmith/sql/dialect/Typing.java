package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Sums;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Expr;

/** The types and volatility of expressions in one engine, with the functions of one database. */
public interface Typing extends Sums {
  Functions functions();

  /**
   * Returns what an expression's value depends on besides its columns. The clock, parameters, outer
   * columns and subqueries are STABLE, as is whatever the session's time zone, date style or locale
   * can change. What an engine calls stable only for patterns or types that are not used here is
   * IMMUTABLE.
   */
  Volatility volatility(Expr expr);
}
