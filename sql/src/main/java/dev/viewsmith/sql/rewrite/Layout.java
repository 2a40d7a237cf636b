package dev.viewsmith.sql.rewrite;

import java.util.List;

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
}
