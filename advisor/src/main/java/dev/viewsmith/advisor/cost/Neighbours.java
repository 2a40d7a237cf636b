package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The queries that a log has not shown yet, and how often each is expected: a logged query with
 * other constants, or with one more level or a finer one.
 */
public final class Neighbours {
  /** Only the likeliest are planned for. */
  private static final int MOST = 5000;

  private Neighbours() {}

  /** Takes each cube's levels that a person might group by, without those that are filters. */
  public static JointWorkload of(JointWorkload log, List<Levels> lattices, List<View> plain) {
    List<Query> all = new ArrayList<>();
    for (int cube = 0; cube < lattices.size(); cube++) {
      List<Query> queries = log.queriesOn(cube);
      all.addAll(withOtherConstants(queries));
      all.addAll(withAnotherLevel(queries, lattices.get(cube), plain.get(cube)));
    }
    return new JointWorkload(
        lattices.size(),
        all.stream()
            .sorted(Comparator.comparingDouble(query -> -query.weight()))
            .limit(MOST)
            .toList());
  }

  /**
   * Only the option with no filter for a level serves those. After n calls with the same constants,
   * one in n + 1 is expected to differ.
   */
  private static List<Query> withOtherConstants(List<Query> queries) {
    return queries.stream()
        .filter(query -> query.options().size() > 1)
        .map(
            query ->
                new Query(
                    query.cube(),
                    List.of(general(query)),
                    query.weight() / (query.weight() + 1),
                    query.timing()))
        .toList();
  }

  private static View general(Query query) {
    return query.options().get(query.options().size() - 1);
  }

  /**
   * As many calls are expected to be of new kinds as there are kinds that the log has just once
   * (Good and Turing). They are shared out evenly among the logged kinds, and among levels by how
   * many of those use each.
   */
  private static List<Query> withAnotherLevel(List<Query> queries, Levels levels, View plain) {
    double novel =
        queries.stream().filter(query -> query.weight() <= 1).mapToDouble(Query::weight).sum();
    double[] uses = new double[levels.size()];
    Arrays.stream(plain.levels()).forEach(level -> uses[level] = 1);
    queries.forEach(
        query ->
            Arrays.stream(levels.leading(general(query)).intersect(plain).levels())
                .forEach(level -> uses[level]++));
    double total = Arrays.stream(uses).sum();
    return novel == 0
        ? List.of()
        : queries.stream()
            .flatMap(
                query ->
                    Arrays.stream(plain.minus(general(query)).levels())
                        .mapToObj(
                            level ->
                                new Query(
                                    query.cube(),
                                    query.options().stream()
                                        .map(levels.closure(level)::union)
                                        .toList(),
                                    novel / queries.size() * uses[level] / total,
                                    query.timing())))
            .toList();
  }
}
