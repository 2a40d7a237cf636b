package dev.viewsmith.lattice;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Weighted queries, and their cost. A query costs the rows of the smallest chosen view that answers
 * it, or the fact table's rows.
 */
public final class Workload {
  /** The levels that a query needs, and how often it runs. */
  public record Query(View view, double weight) {}

  private final List<Query> queries;
  private final double[] weights;
  private final SubsetIndex index;
  private final Map<View, int[]> answered = new ConcurrentHashMap<>();

  /** Queries that need the same levels become one, with the sum of their weights. */
  public Workload(List<Query> queries) {
    Map<View, Double> merged = new TreeMap<>();
    queries.forEach(query -> merged.merge(query.view(), query.weight(), Double::sum));
    this.queries =
        merged.entrySet().stream().map(e -> new Query(e.getKey(), e.getValue())).toList();
    this.weights = this.queries.stream().mapToDouble(Query::weight).toArray();
    this.index = new SubsetIndex(views());
  }

  /** Returns the workload in which each view is one query. */
  public static Workload uniform(List<View> views) {
    return new Workload(views.stream().map(view -> new Query(view, 1)).toList());
  }

  public List<Query> queries() {
    return queries;
  }

  public List<View> views() {
    return queries.stream().map(Query::view).toList();
  }

  public int size() {
    return weights.length;
  }

  public double weight(int query) {
    return weights[query];
  }

  /** Returns the positions of the queries that a view answers. The caller must not change them. */
  public int[] answeredBy(View view) {
    return answered.computeIfAbsent(
        view,
        key -> {
          BitSet bits = index.answeredBy(key);
          int[] positions = new int[bits.cardinality()];
          for (int i = 0, bit = -1; i < positions.length; i++) {
            bit = bits.nextSetBit(bit + 1);
            positions[i] = bit;
          }
          return positions;
        });
  }

  /** Returns the rows that each query reads, given the chosen views' rows. */
  public double[] read(Map<View, Long> chosen, long factRows) {
    double[] read = new double[size()];
    Arrays.fill(read, (double) factRows);
    chosen.forEach(
        (view, rows) -> {
          for (int query : answeredBy(view)) {
            read[query] = Math.min(read[query], (double) rows);
          }
        });
    return read;
  }

  /** Returns the weighted rows that the queries read. */
  public double cost(Map<View, Long> chosen, long factRows) {
    double[] read = read(chosen, factRows);
    double cost = 0;
    for (int query = 0; query < read.length; query++) {
      cost += weights[query] * read[query];
    }
    return cost;
  }
}
