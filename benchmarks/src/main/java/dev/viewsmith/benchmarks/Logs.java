package dev.viewsmith.benchmarks;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.PlanRunner;
import dev.viewsmith.advisor.Sizes;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.examples.Example;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What plans do for whole logs in DuckDB, as {@code verify} measures it. The system property {@code
 * viewsmith.databases} names a folder that keeps the databases between runs, and {@code
 * viewsmith.scale} gives the scale of those that are made.
 */
final class Logs {
  private static final String HEAP = "2g";
  private static final int SHAPES = 200;
  private static final int MOST_QUERIES = 1000;

  private final Path scratch;
  private final Warehouses warehouses;

  /** A plan, and the seconds that the launcher took to make it. */
  private record Advised(Plan plan, double seconds) {}

  private Logs(Path scratch) {
    this.scratch = scratch;
    warehouses =
        new Warehouses(
            Path.of(System.getProperty("viewsmith.databases", scratch.toString())),
            Double.parseDouble(System.getProperty("viewsmith.scale", "1")),
            scratch);
  }

  static void run(Path scratch) throws IOException {
    Logs logs = new Logs(scratch);
    logs.starSchema();
    logs.tpc();
    logs.growth();
  }

  private void starSchema() throws IOException {
    // The example's log is the same at every scale.
    Example small = Examples.named("ssb,scale=0.001");
    List<Path> log = small.workloads(small.writeTo(scratch.resolve("ssb-log"), Progress.NONE));
    Grid table =
        new Grid(
            "Budget",
            "Views chosen by",
            "Views",
            "Budget used",
            "Calls served",
            "Measured speed-up",
            "Forecast");
    try (Advisor advisor = Advisor.open(List.of(warehouses.ssb().toString()), log, Progress.NONE)) {
      Levels levels =
          CubeReader.read(advisor.saveCubes(scratch.resolve("ssb-cubes")).get(0)).levels();
      Sizes exact = advisor.estimate(Sizing.defaults().withEstimator("exact"));
      Map<View, Long> rows =
          exact.views().stream()
              .collect(Collectors.toMap(view -> levels.view(view.levels()), ViewSize::rows));
      for (String budget : List.of("15%", "150%")) {
        AdviceRequest request = AdviceRequest.defaults().withBudget(Budget.parse(budget));
        Plan own = advisor.advise(request);
        long limit = own.budget().limit();
        Map<String, Plan> plans = new LinkedHashMap<>();
        plans.put("viewsmith", own);
        plans.put("viewsmith, `--cost rows`", advisor.advise(request.withCost("rows")));
        plans.put(
            "Pentaho",
            advisor.advise(exactly(Pentaho.select(levels, rows, exact.factRows(), limit), levels)));
        plans.forEach(
            (name, plan) ->
                table.add(
                    budget,
                    name,
                    plan.views().size(),
                    Words.percent((double) plan.budget().used() / (double) limit),
                    served(plan),
                    measured(verify(plan)),
                    forecast(plan)));
      }
      Benchmarks.print(
          "The Star Schema Benchmark, on "
              + Words.count(exact.factRows(), "fact row")
              + ". Pentaho's selector sees exact sizes and no log, does not keep to the budget that"
              + " it is given, and its views get viewsmith's sort orders and rewrites",
          table);
    }
  }

  /** Returns a request for these views and no others. */
  private static AdviceRequest exactly(Map<View, Long> views, Levels levels) {
    if (views.isEmpty()) {
      throw new IllegalStateException("Pentaho's selector picked no view");
    }
    AdviceRequest request =
        AdviceRequest.defaults()
            .withMaxViews(views.size())
            .withBudget(
                Budget.parse(views.values().stream().mapToLong(rows -> rows).sum() + "rows"));
    for (View view : views.keySet()) {
      request = request.withPinned(levels.names(view));
    }
    return request;
  }

  private void tpc() throws IOException {
    Grid table =
        new Grid(
            "Log",
            "Fact rows",
            "Budget",
            "Views",
            "`advise`, seconds",
            "Queries served",
            "Measured speed-up",
            "Forecast");
    tpc(table, "TPC-H", advise(warehouses.tpch(), TpcQueries.write("tpch", scratch), "50%", 20));
    tpc(
        table,
        "TPC-DS",
        advise(warehouses.tpcds(), TpcQueries.write("tpcds", scratch), "100%", 60));
    Benchmarks.print("The benchmarks' own queries, with `advise` in a heap of 2 GB", table);
  }

  private static void tpc(Grid table, String name, Advised advised) {
    Plan plan = advised.plan();
    table.add(
        name,
        plan.factRows(),
        plan.budget().requested(),
        plan.views().size(),
        Words.decimal(advised.seconds(), 1),
        served(plan),
        measured(verify(plan)),
        forecast(plan));
  }

  private void growth() throws IOException {
    Grid table = new Grid("Shapes in the log", "`advise`, seconds");
    for (int shapes : List.of(SHAPES, 10 * SHAPES)) {
      Advised advised = advise(warehouses.ssb(), Shapes.write(shapes, scratch), "15%", 20);
      table.add(advised.plan().queries().size(), Words.decimal(advised.seconds(), 1));
    }
    Benchmarks.print("A log and ten times that log, on the Star Schema Benchmark's tables", table);
  }

  private Advised advise(Path database, Path log, String budget, int mostViews) {
    Path file = scratch.resolve("plan.json");
    double seconds =
        Benchmarks.seconds(
            1,
            () ->
                Benchmarks.viewsmithIn(
                    HEAP,
                    "advise",
                    database,
                    "--workload",
                    log,
                    "--budget",
                    budget,
                    "--max-views",
                    mostViews,
                    "--out",
                    file));
    return new Advised(Plan.read(file), seconds);
  }

  private static Verification verify(Plan plan) {
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      return runner.verify(List.of(), MOST_QUERIES);
    }
  }

  private static String served(Plan plan) {
    Plan.Outlook outlook = plan.outlook();
    return Words.number(outlook.served()) + " of " + Words.number(outlook.calls());
  }

  /** Returns the speed-up, with anything that makes it less than the whole truth. */
  private static String measured(Verification outcome) {
    long stopped = outcome.queries().stream().filter(Verification.Query::timedOut).count();
    return Words.decimal(outcome.speedUp(), 2)
        + (outcome.untimed() > 0 ? ", " + Words.number(outcome.untimed()) + " untimed" : "")
        + (stopped > 0 ? ", " + stopped + " stopped at the time limit" : "")
        + (outcome.mismatches() > 0 ? ", " + outcome.mismatches() + " with OTHER results" : "");
  }

  private static String forecast(Plan plan) {
    return Words.decimal(plan.outlook().speedUp(), 2)
        + (plan.time().isPresent() ? "" : ", in rows");
  }
}
