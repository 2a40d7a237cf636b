package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.support.Words;

/**
 * What queries and views cost. Selection knows nothing else of cost, so its plans and its bounds
 * hold under any model.
 *
 * <p>No cost is negative, and bounds are rounded down to whole units.
 */
public interface CostModel {
  /** Returns what one run of a query costs with no view. */
  double onFacts(Query query);

  /** Returns what one run of a query costs on a view that answers it. */
  double onView(Query query, Cuboid view, long rows);

  /** Returns a cost that a query cannot go below on a view, nor on any finer one. */
  default double leastOnView(Query query, Cuboid view, long rows) {
    return onView(query, view, rows);
  }

  /** Returns an amount of cost in words, with its unit. */
  default String describe(double cost) {
    return Words.number(cost) + " rows";
  }

  /** Returns what it costs to have a view at all, whichever queries read it. */
  double opening(Cuboid view, long rows);

  /** Returns the part of each opening cost that only keeps views of next to no use out. */
  default double leastSaving() {
    return 0;
  }

  /** Returns false for a view that is too large to be cheaper than the facts for any query. */
  boolean mayPay(Cuboid view, long rows);

  /**
   * Returns whether each view costs the same to all that it answers, so that one number can stand
   * for them.
   */
  default boolean isSameForAllQueries() {
    return false;
  }
}
