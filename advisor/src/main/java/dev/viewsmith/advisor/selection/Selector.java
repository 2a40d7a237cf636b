package dev.viewsmith.advisor.selection;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A way to choose views, given their sizes. Every selector is deterministic and keeps the limits.
 */
public enum Selector {
  HRU;

  public static Selector named(String name) {
    return Words.choose("selector", name, List.of(values()), Selector::toString);
  }

  /** Returns the rows of the chosen views, in the order in which they were chosen. */
  public Map<View, Long> select(Goal goal, Map<View, Long> candidates) {
    Problem problem = new Problem(goal, candidates);
    return problem.plan(Greedy.select(problem));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
