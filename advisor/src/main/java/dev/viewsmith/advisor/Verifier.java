package dev.viewsmith.advisor;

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

/** Runs one verification: builds the views, tries the queries, and says what that left out. */
record Verifier(PlanRunner runner) {
  /** Longer than anyone waits for a dashboard, yet one runaway query does not stall the rest. */
  static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);

  Verification verify(List<Path> workloads, int mostQueries, Duration timeout) {
    if (mostQueries < 1) {
      throw new InputException("The queries to run must be 1 or more, not " + mostQueries + ".");
    }
    if (timeout.isNegative() || timeout.isZero()) {
      throw new InputException("The timeout must be more than 0 seconds.");
    }
    List<LoggedQueries.Entry> all = new VerifiedQueries(runner).from(workloads);
    List<LoggedQueries.Entry> taken = all.subList(0, Math.min(mostQueries, all.size()));
    runner.data().source.hold();
    Task task =
        Task.start(
            runner.progress,
            "Verifying " + Words.count(taken.size(), "query"),
            (long) taken.size() + runner.plan.views().size());
    List<Verification.BuiltView> views = buildViews(task);
    List<Verification.Query> queries = tryQueries(taken, timeout, task);
    long factRows = count(StarSql.name(runner.views().star().fact(), runner.database().dialect()));
    SpeedUps speedUps = new SpeedUps(queries);
    return new Verification(
        (int) queries.stream().filter(query -> query.difference() != null).count(),
        speedUps.measured(),
        speedUps.served().measured(),
        speedUps.predicted(factRows, views),
        untimed(queries, all.subList(taken.size(), all.size())),
        views,
        queries,
        warnings(factRows, queries, all.size()));
  }

  private List<Verification.BuiltView> buildViews(Task task) {
    return runner.plan.views().stream()
        .map(
            view -> {
              double seconds = runner.build(view.name());
              task.advance(1);
              return new Verification.BuiltView(
                  view.name(),
                  view.rows(),
                  count(runner.database().dialect().quoted(view.name())),
                  view.bytes(),
                  runner.database().scratchBytes(view.name()),
                  seconds);
            })
        .toList();
  }

  private List<Verification.Query> tryQueries(
      List<LoggedQueries.Entry> entries, Duration timeout, Task task) {
    List<Rewrites.Query> rewrites =
        runner.rewrite(entries.stream().map(LoggedQueries.Entry::sql).toList());
    QueryTrial trial = new QueryTrial(runner.database(), timeout);
    List<Verification.Query> queries = new ArrayList<>();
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

  private List<String> warnings(long factRows, List<Verification.Query> queries, int logged) {
    List<String> warnings = new ArrayList<>(runner.data().warnings());
    if (factRows != runner.plan.factRows()) {
      warnings.add(
          "The fact table has "
              + Words.count(factRows, "row")
              + " now, and had "
              + Words.number((double) runner.plan.factRows())
              + " when the plan was made.");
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

  private long count(String table) {
    return runner.database().query("SELECT count(*) FROM " + table).number(0).longValue();
  }
}
