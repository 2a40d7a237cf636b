package dev.viewsmith.advisor.execution;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.rewrite.Measures;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Chooses the queries that a design is verified on.
 *
 * @param planned the log that it was made for, which may be empty
 */
public record VerifiedQueries(Session session, List<LoggedQueries.Entry> planned, long seed) {
  /**
   * Returns the queries of some files, or else the planned ones, or else one for each view of the
   * lattices in a seeded order. The most called come first.
   */
  public List<LoggedQueries.Entry> from(List<Path> workloads) {
    return entries(workloads).stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.weight()))
        .toList();
  }

  private List<LoggedQueries.Entry> entries(List<Path> workloads) {
    SearchSpace space = session.design().space();
    if (!workloads.isEmpty()) {
      return LoggedQueries.of(workloads, space.stars().get(0).cube().source(), session.progress());
    }
    if (!planned.isEmpty()) {
      return planned;
    }
    List<Cuboid> views = new ArrayList<>(space.workload().options());
    Collections.shuffle(views, new Random(seed));
    List<Star> stars = session.stars();
    return views.stream()
        .map(view -> new LoggedQueries.Entry(groupBy(stars.get(view.cube()), view.view()), 1, null))
        .toList();
  }

  /** Returns a query for a view's groups with the cube's measures. */
  private static String groupBy(Star star, View view) {
    List<Expr> items =
        Stream.of(
                Arrays.stream(view.levels()).mapToObj(star.levels()::get),
                Stream.<Expr>of(Exprs.COUNT_ROWS),
                star.measures().values().stream()
                    .filter(measure -> Measures.isStored(star, measure)))
            .flatMap(each -> each)
            .toList();
    return new StarSql(star).groupBy(items, view.size());
  }
}
