package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import java.util.List;

/** Tells how long a SELECT takes on each view, so that a rewrite reads the quickest, or none. */
@FunctionalInterface
public interface Pricing {
  /**
   * Takes the smallest view that needs the fewest facts beside it, whatever the facts would cost.
   */
  Pricing ROWS =
      (read, view, match) ->
          (double) view.rows()
              + (match.ends() == null
                  ? 0
                  : 0x1p48 * (1 + List.of(Grain.values()).indexOf(match.ends())));

  /** Returns what a SELECT costs on a view that it has been matched to. */
  double onView(Reading.Read read, ViewSet.Built view, Match match);

  /**
   * Returns whether the first view to match with no facts beside it, from the smallest, is sure to
   * be the best.
   */
  default boolean goesBySize() {
    return true;
  }

  /** Returns whether a SELECT is better left on the facts than run at some cost. */
  default boolean prefersFacts(Reading.Read read, double onView) {
    return false;
  }
}
