package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import java.util.List;
import java.util.Optional;

/**
 * A SELECT that aggregates one cube, and how often it runs.
 *
 * @param options the least views that can serve it, the preferred one first. A view that answers
 *     any one of them will do.
 */
public record Query(int cube, List<View> options, double weight) {
  public Query {
    options = List.copyOf(options);
  }

  /** Returns the first of its options that a cuboid answers. */
  public Optional<View> optionIn(Cuboid cuboid) {
    if (cuboid.cube() == cube) {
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
}
