package dev.viewsmith.advisor;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Database;
import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.SelectReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one verification. */
record Verifier(PlanRunner runner) {
  /** A query that takes less than this is run again, and its quickest time is kept. */
  private static final double REPEAT_UNDER_SECONDS = 1;

  private record Timed(Database.Rows rows, double seconds) {}

  Verification verify(List<Path> workloads, int mostQueries) {
    if (mostQueries < 1) {
      throw new InputException("The queries to run must be 1 or more, not " + mostQueries + ".");
    }
    List<LoggedQueries.Entry> all = entries(workloads);
    List<LoggedQueries.Entry> entries =
        all.stream()
            .sorted(Comparator.comparingDouble(entry -> -entry.weight()))
            .limit(mostQueries)
            .toList();
    runner.data().source.hold();
    Task task =
        Task.start(
            runner.progress,
            "Verifying " + Words.count(entries.size(), "query"),
            (long) entries.size() + runner.plan.views().size());
    List<Verification.BuiltView> views =
        runner.plan.views().stream()
            .map(
                view -> {
                  double seconds = runner.build(view.name());
                  task.advance(1);
                  return new Verification.BuiltView(
                      view.name(),
                      view.rows(),
                      count(runner.database().dialect().name(view.name())),
                      view.bytes(),
                      runner.database().scratchBytes(view.name()),
                      seconds);
                })
            .toList();
    List<Rewrites.Query> rewrites =
        runner.rewrite(entries.stream().map(LoggedQueries.Entry::sql).toList());
    List<Verification.Query> queries = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      queries.add(run(rewrites.get(i), entries.get(i)));
      task.advance(1);
    }
    List<String> warnings = new ArrayList<>(runner.data().warnings());
    long factRows = count(runner.views().star().fact().sql(runner.database().dialect()));
    if (factRows != runner.plan.factRows()) {
      warnings.add(
          "The fact table has "
              + Words.count(factRows, "row")
              + " now, and had "
              + Words.number((double) runner.plan.factRows())
              + " when the plan was made.");
    }
    if (all.size() > entries.size()) {
      warnings.add(
          "Only "
              + entries.size()
              + " of "
              + Words.count(all.size(), "query")
              + " were taken. Raise --queries for more.");
    }
    if (queries.stream().allMatch(query -> query.view() == null)) {
      warnings.add("No query was rewritten, so nothing was compared.");
    }
    Map<String, Long> rows =
        views.stream()
            .collect(Collectors.toMap(Verification.BuiltView::name, Verification.BuiltView::rows));
    return new Verification(
        (int) queries.stream().filter(query -> query.difference() != null).count(),
        ratio(queries, Verification.Query::secondsBefore, Verification.Query::secondsAfter),
        ratio(
            queries,
            query -> (double) factRows,
            query -> rows.getOrDefault(query.view(), factRows)),
        views,
        queries,
        warnings);
  }

  private long count(String table) {
    return runner.database().query("SELECT count(*) FROM " + table).number(0).longValue();
  }

  private static double ratio(
      List<Verification.Query> queries,
      ToDoubleFunction<Verification.Query> before,
      ToDoubleFunction<Verification.Query> after) {
    List<Verification.Query> run =
        queries.stream().filter(query -> query.secondsBefore() > 0).toList();
    double below =
        run.stream().mapToDouble(query -> query.weight() * after.applyAsDouble(query)).sum();
    return below == 0
        ? 1
        : run.stream().mapToDouble(query -> query.weight() * before.applyAsDouble(query)).sum()
            / below;
  }

  private List<LoggedQueries.Entry> entries(List<Path> workloads) {
    Plan plan = runner.plan;
    if (!workloads.isEmpty()) {
      return LoggedQueries.of(workloads, plan.board.star().cube(), runner.progress);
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
    Dialect dialect = runner.database().dialect();
    List<Expr> items =
        Stream.of(
                Arrays.stream(view.levels()).mapToObj(star.levels()::get),
                Stream.of(Expr.COUNT_ROWS),
                star.measures().values().stream()
                    .filter(
                        measure ->
                            measure.find(Expr.Kind.AGGREGATE).stream()
                                .allMatch(Aggregates::rollsUp)))
            .flatMap(each -> each)
            .toList();
    return star.groupBy(items, view.size(), dialect);
  }

  private Verification.Query run(Rewrites.Query query, LoggedQueries.Entry entry) {
    String reason = entry.reason() != null ? entry.reason() : query.reason();
    String rewritten = query.rewritten();
    Timed before;
    try {
      if (rewritten == null
          && SelectReader.read(runner.views().star(), query.sql()).caveat() != null) {
        throw new Declined("it cannot run as it stands");
      }
      before = time(query.sql(), rewritten != null);
    } catch (Declined e) {
      return new Verification.Query(query.sql(), entry.weight(), null, reason, null, 0, 0);
    } catch (Database.Refusal e) {
      return new Verification.Query(
          query.sql(), entry.weight(), null, "it fails on the tables: " + e.brief(), null, 0, 0);
    }
    if (rewritten == null) {
      return new Verification.Query(
          query.sql(), entry.weight(), null, reason, null, before.seconds(), before.seconds());
    }
    try {
      Timed after = time(rewritten, true);
      // Where a LIMIT cuts through ties, either choice of rows is right, so the whole results
      // decide.
      Optional<String> difference =
          ResultComparison.difference(before.rows(), after.rows())
              .flatMap(
                  found ->
                      SelectReader.withoutLimit(rewritten).equals(rewritten)
                          ? Optional.of(found)
                          : ResultComparison.difference(
                              runner.database().read(SelectReader.withoutLimit(query.sql())),
                              runner.database().read(SelectReader.withoutLimit(rewritten))));
      return new Verification.Query(
          query.sql(),
          entry.weight(),
          query.view(),
          null,
          difference.orElse(null),
          before.seconds(),
          after.seconds());
    } catch (Database.Refusal e) {
      return new Verification.Query(
          query.sql(),
          entry.weight(),
          query.view(),
          null,
          "the rewrite fails: " + e.brief(),
          before.seconds(),
          before.seconds());
    }
  }

  /** Runs a query. The rows of one that is not to be compared are read and dropped. */
  private Timed time(String sql, boolean keep) {
    Timed best = null;
    for (int run = 0; best == null || (run < 2 && best.seconds() < REPEAT_UNDER_SECONDS); run++) {
      long start = System.nanoTime();
      Database.Rows rows =
          keep ? runner.database().read(sql) : runner.database().read(sql, row -> {});
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      best = best == null || seconds < best.seconds() ? new Timed(rows, seconds) : best;
    }
    return best;
  }
}
