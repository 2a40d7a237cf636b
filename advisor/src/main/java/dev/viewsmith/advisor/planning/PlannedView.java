package dev.viewsmith.advisor.planning;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.selection.Benefits;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A view to build.
 *
 * @param benefit the rows that it saves on top of the views before it in its design
 * @param saving the same in the unit of its design's cost
 * @param parent the name of the smallest view of the design that answers it, or null if it is built
 *     from the facts
 */
public record PlannedView(
    String name,
    Cuboid cuboid,
    long rows,
    Basis basis,
    long bytes,
    double benefit,
    @Nullable String parent,
    double saving,
    Layout layout) {
  /** Names chosen views, finds their parents, and puts the one with the most benefit first. */
  static List<PlannedView> all(SearchSpace space, Limits limits, Map<Cuboid, Long> chosen) {
    Map<Cuboid, Layout> layouts =
        space.goal(limits).costs() instanceof TimeCost time ? time.layouts(chosen) : Map.of();
    Map<Cuboid, Double> savings = Benefits.inOrder(space.goal(limits, layouts), chosen);
    Map<Cuboid, Double> benefits =
        Benefits.of(space.rowGoal(limits), chosen, List.copyOf(savings.keySet()));
    Map<Cuboid, String> names = names(space, chosen.keySet());
    List<PlannedView> views = new ArrayList<>();
    savings.forEach(
        (view, saving) -> {
          Size size = space.size(view);
          views.add(
              new PlannedView(
                  requireNonNull(names.get(view)),
                  view,
                  size.rows(),
                  size.basis(),
                  space.bytes(view, size.rows(), layouts.getOrDefault(view, Layout.NONE)),
                  requireNonNull(benefits.get(view)),
                  view.exists()
                      ? keptParent(space, view, chosen.keySet())
                      : chosen.keySet().stream()
                          // A kept view may lack its aggregates, or be stale.
                          .filter(
                              other ->
                                  !other.equals(view) && !other.exists() && other.answers(view))
                          .min(
                              Comparator.comparingLong((Cuboid other) -> space.size(other).rows())
                                  .thenComparing(Comparator.naturalOrder()))
                          .map(names::get)
                          .orElse(null),
                  saving,
                  space
                      .existing(view)
                      .map(ExistingView::layout)
                      .orElse(layouts.getOrDefault(view, Layout.NONE))));
        });
    return views;
  }

  /** A table whose parent goes is refreshed from the facts from then on. */
  private static @Nullable String keptParent(SearchSpace space, Cuboid view, Set<Cuboid> chosen) {
    return space
        .existing(view)
        .map(ExistingView::parent)
        .filter(parent -> chosen.stream().anyMatch(other -> parent.equals(other.existing())))
        .orElse(null);
  }

  /** No two views have one name, whichever cubes they are of, and none has a table's. */
  private static Map<Cuboid, String> names(SearchSpace space, Set<Cuboid> views) {
    Names names =
        new Names(
            Stream.concat(
                    space.stars().get(0).described().stream().map(Table::name),
                    views.stream().flatMap(view -> Stream.ofNullable(view.existing())))
                .toList());
    Map<Cuboid, String> named = new HashMap<>();
    for (Cuboid view : new TreeSet<>(views)) {
      Cube cube = space.stars().get(view.cube()).cube();
      named.put(
          view,
          view.existing() != null
              ? view.existing()
              : names.plain(
                  cube.name()
                      + (view.view().isTotal() ? " " : " by ")
                      + cube.levels().label(view.view())));
    }
    return named;
  }

  PlannedView inCube(int cube) {
    return new PlannedView(
        name, cuboid.inCube(cube), rows, basis, bytes, benefit, parent, saving, layout);
  }
}
