package dev.viewsmith.advisor;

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

/** Chooses the queries that a plan is verified on. */
record VerifiedQueries(PlanRunner runner) {
  /**
   * Returns the queries of some files, or else the plan's own, or else one for each view of the
   * lattice in a seeded order. The most called come first.
   */
  List<LoggedQueries.Entry> from(List<Path> workloads) {
    return entries(workloads).stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.weight()))
        .toList();
  }

  private List<LoggedQueries.Entry> entries(List<Path> workloads) {
    Plan plan = runner.plan;
    if (!workloads.isEmpty()) {
      return LoggedQueries.of(workloads, plan.board.star().cube().source(), runner.progress);
    }
    if (!plan.queries().isEmpty()) {
      return plan.entries();
    }
    List<View> views = new ArrayList<>(plan.board.workload().views());
    Collections.shuffle(views, new Random(plan.estimator().seed()));
    return views.stream().map(view -> new LoggedQueries.Entry(groupBy(view), 1, null)).toList();
  }

  /** Returns a query for a view's groups with the cube's measures. */
  private String groupBy(View view) {
    Star star = runner.views().star();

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
