package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.lattice.api.InputException;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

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

  /**
   * Returns the limits in which a pin means the existing view of its levels, if one is among these.
   */
  Limits among(Set<Cuboid> views) {
    return new Limits(
        budget,
        maxViews,
        pinned.stream()
            .map(
                pin ->
                    views.stream()
                        .filter(view -> view.exists() && view.anew().equals(pin))
                        .findFirst()
                        .orElse(pin))
            .collect(Collectors.toSet()),
        excluded,
        selector,
        objective);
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
