package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.lattice.api.InputException;
import java.util.Set;
import java.util.TreeSet;

/** What a user asks of a selection, for all cubes together. */
public record Limits(
    SpaceLimit budget,
    int maxViews,
    Set<Cuboid> pinned,
    Set<Cuboid> excluded,
    Selector selector,
    Objective objective) {
  public Limits {
    pinned = new TreeSet<>(pinned);
    excluded = new TreeSet<>(excluded);
  }

  /** Refuses pinned views that the limits themselves rule out. */
  public void check(Lattices lattices) {
    for (Cuboid view : excluded) {
      if (pinned.contains(view)) {
        throw new InputException(
            "The view (" + lattices.label(view) + ") is both pinned and excluded.");
      }
    }
    if (pinned.size() > maxViews) {
      throw new InputException(
          pinned.size()
              + " views are pinned, but the plan may have only "
              + maxViews
              + ". Raise --max-views.");
    }
  }

  /** Returns whether other limits would give the same plans at each budget. */
  boolean differOnlyInSpace(Limits other) {
    return budget.inBytes() == other.budget.inBytes()
        && maxViews == other.maxViews
        && objective.equals(other.objective)
        && pinned.equals(other.pinned)
        && excluded.equals(other.excluded);
  }
}
