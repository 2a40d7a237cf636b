package dev.viewsmith.benchmarks;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The selectors on exact sizes, beside Pentaho's, and how quickly a plan is made again. */
final class Selection {
  private Selection() {}

  static void run(Path scratch) {
    Path file =
        Skewed.write(
            scratch,
            "small",
            300_000,
            new int[][] {{365, 12, 4}, {24}, {16}, {3}, {100, 8}, {4000, 150, 30}, {40}});
    Levels levels = CubeReader.read(file).levels();
    AdviceRequest exact =
        AdviceRequest.defaults()
            .withSizing(Sizing.defaults().withEstimator("exact"))
            .withMaxViews(1000);
    Grid table =
        new Grid(
            "Budget", "`best`", "`hru`", "Pentaho", "Pentaho's budget used", "Planning again, ms");
    try (Advisor advisor = Advisor.open(file)) {
      Plan usual = advisor.advise(AdviceRequest.defaults());
      for (String budget : List.of("10%", "50%", "200%")) {
        Plan best = advisor.advise(exact.withBudget(Budget.parse(budget)));
        Plan greedy = advisor.advise(exact.withBudget(Budget.parse(budget)).withSelector("hru"));
        Map<View, Long> rows =
            best.candidates().stream()
                .collect(Collectors.toMap(view -> levels.view(view.levels()), ViewSize::rows));
        Map<View, Long> theirs =
            Pentaho.select(levels, rows, best.factRows(), best.budget().limit());
        double bound = best.cost().lowerBound();
        table.add(
            budget,
            Words.decimal(best.cost().after() / bound, 3),
            Words.decimal(greedy.cost().after() / bound, 3),
            Words.decimal(
                Workload.uniform(Lattice.list(levels)).cost(theirs, best.factRows()) / bound, 3),
            Words.percent(
                theirs.values().stream().mapToDouble(size -> size).sum()
                    / (double) best.budget().limit()),
            Words.decimal(
                1000
                    * Benchmarks.seconds(
                        21, () -> usual.replan(usual.request().withBudget(Budget.parse(budget)))),
                0));
      }
    }
    Benchmarks.print(
        "Cost over the proven lower bound, on 768 views of 300,000 skewed rows", table);
  }
}
