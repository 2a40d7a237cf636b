package dev.viewsmith.advisor.cost;

import java.util.List;

/**
 * A view as an engine is to store it.
 *
 * @param facts how many facts a row stands for, on average
 * @param columns its levels, and then its aggregates
 * @param order the positions of the columns that it is sorted by
 * @param key the same for its unique index
 * @param indexes the same for each of the others
 */
record StoredTable(
    long rows,
    double facts,
    List<StoredColumn> columns,
    List<Integer> order,
    List<Integer> key,
    List<List<Integer>> indexes) {
  /** Returns how many combinations of values some of its columns have. */
  double groups(List<Integer> some) {
    double possible = 1;
    for (int column : some) {
      possible = Math.min(1e30, possible * Math.max(1, columns.get(column).spread().distinct()));
    }
    return Math.max(1, -possible * Math.expm1((double) -rows / possible));
  }

  /** Returns how many runs of equal values a column has. */
  double runs(int column) {
    int place = order.indexOf(column);
    return place < 0 ? (double) rows : groups(order.subList(0, place + 1));
  }
}
