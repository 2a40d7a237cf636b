package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT that aggregates one cube, and how often it runs.
 *
 * @param options the least views that can serve it, the preferred one first. A view that answers
 *     any one of them will do.
 * @param timing how long it takes, where cost is time
 * @param existing the names of the views that are built already and can serve it
 */
public record Query(
    int cube, List<View> options, double weight, @Nullable Timing timing, List<String> existing) {
  public Query(int cube, List<View> options, double weight, @Nullable Timing timing) {
    this(cube, options, weight, timing, List.of());
  }

  public Query(int cube, List<View> options, double weight) {
    this(cube, options, weight, null);
  }

  /** Returns one query for this and another that has its options, and its kind of timing if any. */
  Query plus(Query other) {
    double sum = weight + other.weight;
    return new Query(
        cube,
        options,
        sum,
        timing == null || other.timing == null || sum == 0
            ? timing
            : timing.mixed(other.timing, other.weight / sum),
        existing);
  }

  public Query {
    options = List.copyOf(options);
  }

  /** Returns the first of its options that a cuboid answers. */
  public Optional<View> optionIn(Cuboid cuboid) {
    if (cuboid.cube() == cube && findsColumnsIn(cuboid)) {
      for (View option : options) {
        if (cuboid.view().answers(option)) {
          return Optional.of(option);
        }
      }
    }
    return Optional.empty();
  }

  /** Returns its options as views of its cube. */
  public List<Cuboid> cuboids() {
    return options.stream().map(option -> new Cuboid(cube, option)).toList();
  }

  /** A new view stores what each query on its levels needs, and one that exists may not. */
  boolean findsColumnsIn(Cuboid cuboid) {
    return !cuboid.exists() || existing.contains(cuboid.existing());
  }
}
