package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A way to choose views, given their sizes. Every selector is deterministic and keeps the limits.
 */
public enum Selector {
  /** Improves on the greedy, and is never worse. */
  BEST,
  /** The space-limited greedy. */
  HRU;

  /** A view that saves less than this share of the plan's cost is not worth keeping up to date. */
  public static final double NEXT_TO_NOTHING = 1e-4;

  public static Selector named(String name) {
    return Words.choose("selector", name, List.of(values()), Selector::toString);
  }

  /** Returns the rows of the chosen views. The greedy's are in the order in which it chose them. */
  public Map<Cuboid, Long> select(Goal goal, Map<Cuboid, Long> candidates) {
    return select(goal, candidates, Set.of());
  }

  /** The same, where {@link #BEST} must also match a rival plan that fits. */
  Map<Cuboid, Long> select(Goal goal, Map<Cuboid, Long> candidates, Set<Cuboid> rival) {
    Problem problem = new Problem(goal, candidates);
    return problem.plan(
        this == HRU
            ? Greedy.select(problem)
            : Best.select(problem, problem.positions(rival)).plan());
  }

  /** Some chosen views' rows, and a cost that no choice of the same candidates can beat. */
  public record Choice(Map<Cuboid, Long> views, double bound) {}

  /** Selects, and bounds the result. */
  public Choice choose(Goal goal, Map<Cuboid, Long> candidates) {
    if (this == HRU) {
      return Bounds.among(goal, candidates, select(goal, candidates));
    }
    Problem problem = new Problem(goal, candidates);
    Best.Result best = Best.select(problem, new int[0]);
    return new Choice(problem.plan(best.plan()), Math.floor(best.bound()));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
