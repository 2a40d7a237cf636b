package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The part of one cube's lattice that growth has sized, and the views in it that are worth keeping.
 */
final class Frontier {
  /** The most views that are sized, and the most that are handed on besides the seeds. */
  private static final int MOST_SIZED = 100_000;

  private static final int MOST_KEPT = 5_000;

  private final int position;
  private final Levels levels;
  private final boolean listed;
  private final Function<List<Cuboid>, Map<Cuboid, Long>> guess;
  private final Map<View, Long> rows = new HashMap<>();
  private final Set<Cuboid> kept = new LinkedHashSet<>();
  private final int seeds;

  /** Starts from the total, and from those of some seeds that are of its cube. */
  Frontier(
      int position,
      Levels levels,
      List<Cuboid> allSeeds,
      Function<List<Cuboid>, Map<Cuboid, Long>> guess) {
    this.position = position;
    this.levels = levels;
    this.guess = guess;
    listed = Lattice.isListed(levels);
    size(
        Stream.concat(
                Stream.of(View.TOTAL),
                allSeeds.stream().filter(seed -> seed.cube() == position).map(Cuboid::view))
            .toList());
    rows.keySet().forEach(view -> kept.add(cuboid(view)));
    seeds = kept.size();
  }

  int position() {
    return position;
  }

  Levels levels() {
    return levels;
  }

  Cuboid cuboid(View view) {
    return new Cuboid(position, view);
  }

  /** Returns whether there are views left to find, and time to size them. */
  boolean isOpen() {
    return !listed && rows.size() < MOST_SIZED;
  }

  void size(Collection<View> views) {
    guess
        .apply(
            views.stream()
                .filter(view -> !rows.containsKey(view))
                .distinct()
                .map(this::cuboid)
                .toList())
        .forEach((view, size) -> rows.put(view.view(), size));
  }

  long rows(Cuboid view) {
    return requireNonNull(rows.get(view.view()));
  }

  void keep(Cuboid view) {
    kept.add(view);
  }

  Set<Cuboid> kept() {
    return Collections.unmodifiableSet(kept);
  }

  Stream<Cuboid> candidates() {
    return kept.stream().limit((long) seeds + MOST_KEPT).sorted();
  }
}
