package dev.viewsmith.advisor.planning;

import dev.viewsmith.lattice.Workload;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.summaries.layout.ForestTemplate;
import java.util.List;
import java.util.Optional;

/** Advises on the indexes of a design's views, from the queries that each of them serves. */
public record IndexAdviser(Design design) {
  /** Each index slows every refresh, so a view gets only those that serve the most calls. */
  private static final int MOST_INDEXES = 3;

  /**
   * Returns the queries for which a view is the smallest in the design, each with the levels that
   * it reads there.
   */
  public List<Workload.Query> served(PlannedView view) {
    return design.space().workload().queries().stream()
        .flatMap(
            query ->
                query
                    .optionIn(view.cuboid())
                    .filter(unused -> design.viewFor(query).equals(Optional.of(view)))
                    .map(levels -> new Workload.Query(levels, query.weight()))
                    .stream())
        .toList();
  }

  /**
   * Returns the level numbers of each composite index of the view of a name, the most useful first.
   */
  public List<List<Integer>> spines(String name) {
    PlannedView view = design.named(name);
    if (view.cuboid().exists()) {
      // A kept view stays as it was built.
      return List.of();
    }
    List<Workload.Query> queries = new Workload(served(view)).queries();
    return ForestTemplate.of(
            design.space().lattices().levels(view.cuboid().cube()),
            queries.stream().map(Workload.Query::view).toList())
        .spines(queries.stream().mapToDouble(Workload.Query::weight).toArray())
        .stream()
        .limit(MOST_INDEXES)
        // A prefix of a spine is still a useful index.
        .map(spine -> spine.subList(0, Math.min(ViewSql.MOST_INDEX_COLUMNS, spine.size())))
        .toList();
  }
}
