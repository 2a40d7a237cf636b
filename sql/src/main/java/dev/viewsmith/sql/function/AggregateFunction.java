package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import java.util.List;
import java.util.function.Function;

/** An aggregate that can be put together from parts which a view stores for each of its rows. */
public interface AggregateFunction {
  /** Returns its names in SQL, the usual one first. */
  List<String> names();

  /** Returns the aggregates that a view must store for it. */
  List<Expr.Aggregate> parts(Expr value, Sums sums);

  /**
   * Returns its value over some rows of a view, with the type that it has on the facts, and with
   * the same value where there are no rows.
   *
   * @param part gives each part's value in one row of the view
   */
  Expr merge(Expr value, Function<Expr.Aggregate, Expr> part, Sums sums);

  /**
   * Returns its value over facts that all have one value, so that a view need not store it. Only an
   * aggregate that is its own part is asked.
   *
   * @param translated the value, from the view's levels
   * @param count how many facts there are
   */
  default Expr ofEqualFacts(Expr value, Expr translated, Expr count, Sums sums) {
    return translated;
  }

  /** Returns whether a value counts the same however often it occurs. */
  default boolean ignoresRepeats() {
    return false;
  }
}
