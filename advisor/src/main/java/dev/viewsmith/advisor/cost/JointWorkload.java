package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.SubsetIndex;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The weighted queries on all the cubes of a plan, indexed by which views answer them. */
public final class JointWorkload {
  private static final Comparator<Query> BY_NEED =
      Comparator.comparingInt(Query::cube)
          .thenComparing(query -> query.options().toArray(View[]::new), Arrays::compare)
          .thenComparing(
              query ->
                  query.timing() == null
                      ? new Integer[0]
                      : query.timing().kind().toArray(Integer[]::new),
              Arrays::compare)
          .thenComparing(query -> query.existing().toArray(String[]::new), Arrays::compare);

  private final List<Query> queries;
  private final List<Options> byCube;
  private final Map<Cuboid, int[]> answered = new ConcurrentHashMap<>();

  /** The options of one cube's queries, each with the position of its query. */
  private record Options(SubsetIndex index, List<Integer> owners) {}

  /**
   * Queries that have the same options, and filter on the same levels, become one, with the sum of
   * their weights.
   */
  public JointWorkload(int cubes, List<Query> queries) {
    Map<Query, Query> merged = new TreeMap<>(BY_NEED);
    queries.forEach(query -> merged.merge(query, query, Query::plus));
    this.queries = List.copyOf(merged.values());
    byCube = IntStream.range(0, cubes).mapToObj(this::options).toList();
  }

  private Options options(int cube) {
    List<View> views = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    for (int query = 0; query < queries.size(); query++) {
      if (queries.get(query).cube() == cube) {
        views.addAll(queries.get(query).options());
        owners.addAll(Collections.nCopies(queries.get(query).options().size(), query));
      }
    }
    return new Options(new SubsetIndex(views), owners);
  }

  /** Returns the workload of one cube in which each view is one query. */
  public static JointWorkload uniform(List<View> views) {
    return new JointWorkload(
        1, views.stream().map(view -> new Query(0, List.of(view), 1)).toList());
  }

  public int cubes() {
    return byCube.size();
  }

  public List<Query> queries() {
    return queries;
  }

  public List<Query> queriesOn(int cube) {
    return queries.stream().filter(query -> query.cube() == cube).toList();
  }

  /** Returns each view that is an option of some query. */
  public List<Cuboid> options() {
    return queries.stream().flatMap(query -> query.cuboids().stream()).distinct().toList();
  }

  /** Returns the positions of the queries that a view answers. The caller must not change them. */
  public int[] answeredBy(Cuboid cuboid) {
    return answered.computeIfAbsent(cuboid, this::find);
  }

  private int[] find(Cuboid cuboid) {
    Options options = byCube.get(cuboid.cube());
    BitSet bits = options.index().answeredBy(cuboid.view());
    int[] positions = new int[bits.cardinality()];
    int found = 0;
    for (int bit = bits.nextSetBit(0); bit >= 0; bit = bits.nextSetBit(bit + 1)) {
      int query = options.owners().get(bit);
      if ((found == 0 || positions[found - 1] != query)
          && queries.get(query).findsColumnsIn(cuboid)) {
        positions[found++] = query;
      }
    }
    return found == positions.length ? positions : Arrays.copyOf(positions, found);
  }

  /** Returns the least view that answers every option that this one does. */
  public Cuboid core(Cuboid cuboid) {
    return new Cuboid(
        cuboid.cube(),
        Arrays.stream(find(cuboid))
            .mapToObj(queries::get)
            .flatMap(query -> query.options().stream())
            .filter(cuboid.view()::answers)
            .reduce(View.TOTAL, View::union));
  }
}
