package dev.viewsmith.advisor;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.histogram.Configuration;
import dev.viewsmith.summaries.layout.ForestTemplate;
import dev.viewsmith.summaries.layout.LayoutTrial;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Advises on how a plan's views are stored, from the queries that each of them serves. */
record LayoutAdviser(Plan plan) {
  /** Each index slows every refresh, so a view gets only those that serve the most calls. */
  private static final int MOST_INDEXES = 3;

  /** Returns the queries for which a view is the smallest in the plan. */
  private List<Workload.Query> served(View view) {
    Map<View, Long> chosen = plan.chosen();
    return plan.board.workload().queries().stream()
        .filter(
            query ->
                chosen.keySet().stream()
                    .filter(each -> each.answers(query.view()))
                    .min(
                        Comparator.<View>comparingLong(chosen::get)
                            .thenComparing(Comparator.naturalOrder()))
                    .filter(view::equals)
                    .isPresent())
        .toList();
  }

  /** Returns the level numbers of each of a view's composite indexes, the most useful first. */
  List<List<Integer>> spines(View view) {
    List<Workload.Query> queries = served(view);
    return ForestTemplate.of(
            plan.board.levels(), queries.stream().map(Workload.Query::view).toList())
        .spines(queries.stream().mapToDouble(Workload.Query::weight).toArray())
        .stream()
        .limit(MOST_INDEXES)
        // A prefix of a spine is still a useful index.
        .map(spine -> spine.subList(0, Math.min(ViewSql.MOST_INDEX_COLUMNS, spine.size())))
        .toList();
  }

  Layouts advise(PlanRunner runner, String updates) {
    double share =
        Quantity.parse(updates)
            .filter(given -> given.isShare() && given.amount().doubleValue() <= 100)
            .map(given -> given.amount().doubleValue() / 100)
            .orElseThrow(
                () ->
                    new InputException(
                        "'"
                            + updates
                            + "' cannot be the share of updates. Give one from 0% to 100%, such as"
                            + " 10%."));
    Task task = Task.start(runner.progress, "Measuring layouts", plan.views().size());
    return new Layouts(
        share,
        plan.views().stream()
            .map(
                view -> {
                  List<Layouts.Candidate> candidates = candidates(runner, view, share);
                  task.advance(1);
                  return new Layouts.ViewLayout(
                      view.name(),
                      view.levels(),
                      view.rows(),
                      candidates.stream()
                          .filter(candidate -> candidate.leftOut() == null)
                          .min(Comparator.comparingDouble(Layouts.Candidate::meanMicros))
                          .map(Layouts.Candidate::layout)
                          .orElse("none"),
                      candidates);
                })
            .toList());
  }

  private List<Layouts.Candidate> candidates(
      PlanRunner runner, Plan.ChosenView chosen, double share) {
    long memory = Math.min(1L << 29, Runtime.getRuntime().maxMemory() / 4);
    if (chosen.rows()
        > Math.min(Configuration.MOST_CELLS, memory / 100 / (1 + chosen.levels().size()))) {
      return List.of(
          new Layouts.Candidate(
              "all",
              "the view's "
                  + Words.count(chosen.rows(), "cell")
                  + " are too many to hold in memory",
              0,
              0,
              0,
              0,
              0,
              0));
    }
    View view = plan.board.levels().view(chosen.levels());
    Cells cells =
        Summariser.cells(runner.views().star(), runner.database(), view, Exprs.COUNT_ROWS);
    List<List<Integer>> queries =
        Stream.concat(Stream.of(view), served(view).stream().map(Workload.Query::view))
            .map(
                query ->
                    IntStream.range(0, cells.axes().size())
                        .filter(axis -> !cells.axes().get(axis).levels().intersect(query).isTotal())
                        .boxed()
                        .toList())
            .toList();
    return new LayoutTrial(cells, queries, memory)
        .run(runner.progress).stream()
            .map(
                outcome ->
                    new Layouts.Candidate(
                        outcome.layout(),
                        outcome.leftOut(),
                        outcome.bytes(),
                        (share * outcome.updateNanos() + (1 - share) * outcome.queryNanos()) / 1000,
                        outcome.queryNanos() / 1000,
                        outcome.updateNanos() / 1000,
                        outcome.queryCells(),
                        outcome.updateCells()))
            .toList();
  }
}
