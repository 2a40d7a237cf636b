package dev.viewsmith.ui;

import dev.viewsmith.advisor.Plan;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns one cube's own names into those that the whole plan takes, such as {@code orders:month}.
 *
 * @param prefix nothing where the plan has one cube
 */
record CubeNames(String prefix) {
  static CubeNames of(Plan plan, String cube) {
    return new CubeNames(plan.cubes().size() == 1 ? "" : cube + ":");
  }

  /** Returns the full name of a level or a measure. */
  String name(String own) {
    return prefix + own;
  }

  /** Returns a view's levels, the first of which names the cube. */
  List<String> view(List<String> levels) {
    return prefix.isEmpty()
        ? levels
        : Stream.concat(
                Stream.of(name(levels.isEmpty() ? "total" : levels.get(0))),
                levels.stream().skip(1))
            .toList();
  }

  /** Returns whether a view of the whole plan is of this cube and has one of its levels. */
  boolean holds(List<String> view, String level) {
    return !view.isEmpty()
        && view.get(0).startsWith(prefix)
        && (view.get(0).equals(name(level)) || view.subList(1, view.size()).contains(level));
  }
}
