package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.QueryTrial;
import dev.viewsmith.advisor.execution.Rewrite;
import dev.viewsmith.advisor.execution.Session;
import dev.viewsmith.advisor.execution.SpeedUps;
import dev.viewsmith.advisor.execution.StandIns;
import dev.viewsmith.advisor.execution.Trial;
import dev.viewsmith.advisor.execution.VerifiedQueries;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.effects.StatementText;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Runs one verification: builds the views, tries the queries, and says what that left out. */
record Verifier(Plan plan, Session session) {
  /** Longer than anyone waits for a dashboard, yet one runaway query does not stall the rest. */
  static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);

  Verification verify(List<Path> workloads, int mostQueries, Duration timeout) {
    if (mostQueries < 1) {
      throw new InputException("The queries to run must be 1 or more, not " + mostQueries + ".");
    }
    if (timeout.isNegative() || timeout.isZero()) {
      throw new InputException("The timeout must be more than 0 seconds.");
    }
    List<LoggedQueries.Entry> all =
        new VerifiedQueries(session, plan.entries(), plan.estimator().seed()).from(workloads);
    List<LoggedQueries.Entry> taken = all.subList(0, Math.min(mostQueries, all.size()));
    session.warehouse().source().hold();
    Task task =
        Task.start(
            session.progress(),
            "Verifying " + Words.count(taken.size(), "query"),
            (long) taken.size() + plan.views().size());
    List<Verification.BuiltView> views = buildViews(task);
    List<Trial> trials = tryQueries(taken, timeout, task);
    Forecaster forecasts = new Forecaster(plan, trials);
    List<Verification.Query> queries =
        trials.stream().map(trial -> Verification.Query.of(trial, forecasts.of(trial))).toList();
    List<Long> factRows =
        session.stars().stream()
            .map(star -> count(StarSql.name(star.fact(), session.database().dialect()), List.of()))
            .toList();
    SpeedUps speedUps = new SpeedUps(trials);
    return new Verification(
        (int) queries.stream().filter(query -> query.difference() != null).count(),
        speedUps.measured(),
        speedUps.served().measured(),
        speedUps.predicted(
            session,
            factRows,
            views.stream()
                .collect(
                    Collectors.toMap(Verification.BuiltView::name, Verification.BuiltView::rows))),
        untimed(queries, all.subList(taken.size(), all.size())),
        views,
        queries,
        warnings(factRows, queries, all.size()),
        forecasts.speedUp(trials));
  }

  private List<Verification.BuiltView> buildViews(Task task) {
    return plan.views().stream()
        .map(
            view -> {
              double seconds = session.build(view.name());
              task.advance(1);
              return new Verification.BuiltView(
                  view.name(),
                  view.rows(),
                  count(session.database().dialect().quoted(view.name()), List.of(view.name())),
                  view.bytes(),
                  session.bytes(view.name()),
                  seconds);
            })
        .toList();
  }

  private List<Trial> tryQueries(List<LoggedQueries.Entry> entries, Duration timeout, Task task) {
    List<Rewrite> rewrites =
        session.rewrite(entries.stream().map(LoggedQueries.Entry::sql).toList());
    QueryTrial trial = new QueryTrial(session, timeout);
    List<Trial> queries = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      queries.add(trial.run(entries.get(i), rewrites.get(i)));
      task.advance(1);
    }
    return queries;
  }

  private static double untimed(List<Verification.Query> tried, List<LoggedQueries.Entry> leftOut) {
    return tried.stream()
            .filter(query -> query.untimedReason() != null)
            .mapToDouble(Verification.Query::weight)
            .sum()
        + leftOut.stream()
            .filter(entry -> !StatementText.of(entry.sql()).isHousekeeping())
            .mapToDouble(LoggedQueries.Entry::weight)
            .sum();
  }

  private List<String> warnings(List<Long> factRows, List<Verification.Query> queries, int logged) {
    List<String> warnings = new ArrayList<>();
    session.standIns().map(StandIns::warning).ifPresent(warnings::add);
    SearchSpace space = session.design().space();
    for (int cube = 0; cube < factRows.size(); cube++) {
      List<String> own = new ArrayList<>(session.warehouse().joins(cube).warnings());
      long then = space.cubes().get(cube).factRows();
      if (factRows.get(cube) != then) {
        own.add(
            "The fact table has "
                + Words.count(factRows.get(cube), "row")
                + " now, and had "
                + Words.number((double) then)
                + " when the plan was made.");
      }
      warnings.addAll(space.lattices().about(cube, own));
    }
    if (logged > queries.size()) {
      warnings.add(
          "Only "
              + queries.size()
              + " of "
              + Words.count(logged, "query")
              + " were taken. Raise --queries for more.");
    }
    long timedOut = queries.stream().filter(Verification.Query::timedOut).count();
    if (timedOut > 0) {
      warnings.add(
          Words.count(timedOut, "query")
              + " reached the time limit, which stands in for the real time, so the speed-up may"
              + " be overstated. Raise --timeout to wait longer.");
    }
    if (queries.stream().allMatch(query -> query.view() == null)) {
      warnings.add("No query was rewritten, so nothing was compared.");
    }
    return warnings;
  }

  private long count(String table, List<String> views) {
    return session
        .database()
        .query(session.runnable("SELECT count(*) FROM " + table, views))
        .number(0)
        .longValue();
  }
}
