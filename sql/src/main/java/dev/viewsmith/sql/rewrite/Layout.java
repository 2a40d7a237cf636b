package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.View;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a view's rows are kept, by the numbers of its levels.
 *
 * @param order what they are sorted by, so that a filter on the first few reads only a part of them
 * @param indexes the columns of each index, in an engine that has them. The first is the order.
 */
public record Layout(List<Integer> order, List<List<Integer>> indexes) {
  public static final Layout NONE = new Layout(List.of(), List.of());

  public Layout {
    order = List.copyOf(order);
    indexes = indexes.stream().<List<Integer>>map(List::copyOf).toList();
  }

  /** Returns all of a view's levels, those of this order first. */
  public List<Integer> key(View view) {
    return Stream.concat(order.stream(), Arrays.stream(view.levels()).boxed()).distinct().toList();
  }
}
