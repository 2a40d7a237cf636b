package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.advisor.ComparisonRequest;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.ComparisonReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code viewsmith compare}. */
@Command(
    name = "compare",
    description = "Ranks estimators by their errors and by the plans that they lead to.",
    footer = {"", "Example: viewsmith compare cube.yaml --budget 50%% --report estimators.html"})
final class CompareCommand extends Subcommand {
  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--estimators",
      paramLabel = "NAME",
      split = ",",
      completionCandidates = SizingOptions.Names.class,
      description = "Some of ${COMPLETION-CANDIDATES}. Default: all.")
  List<String> estimators = new ArrayList<>();

  @Option(
      names = "--budget",
      paramLabel = "SPACE",
      description = "A budget to make plans for. May be repeated. Default: 10%%, 50%% and 200%%.")
  List<String> budgets = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Runs of each estimator. Trial i, from 0, uses the seed plus i. Default: 3.")
  @Nullable Integer trials;

  @Option(
      names = "--views",
      paramLabel = "N",
      description = "Keeps to a seeded subset of the views, where counting all would take long.")
  @Nullable Integer views;

  @Mixin SizingOptions sizing = new SizingOptions();

  @Mixin SparkOption spark = new SparkOption();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also writes one HTML page with charts.")
  @Nullable Path report;

  @Mixin OutputFormat format = new OutputFormat();

  @Mixin CubeOption only = new CubeOption();

  @Override
  public Integer call() {
    format.check();
    ComparisonRequest request = ComparisonRequest.defaults().withSizing(sizing.sizing(null));
    request =
        estimators.isEmpty() || estimators.equals(List.of("all"))
            ? request
            : request.withEstimators(estimators);
    request =
        budgets.isEmpty()
            ? request
            : request.withBudgets(budgets.stream().map(Budget::parse).toList());
    request = trials == null ? request : request.withTrials(trials);
    request = views == null ? request : request.withViews(views);
    if (report != null) {
      input.checkOutput(report);
    }
    Comparison comparison;
    try (Advisor advisor = only.pick(input.open(spark, console()), console())) {
      comparison = advisor.compare(request);
    }
    ComparisonReport shown = new ComparisonReport(comparison);
    console().warn(comparison.warnings());
    if (report != null) {
      Disk.write(report, shown.html());
      console().note("Wrote " + report);
    }
    console()
        .print(
            format.json
                ? comparison.toJson()
                : format.csv
                    ? csv(comparison)
                    : shown.summary()
                        + "\n\n"
                        + shown.table()
                        + "\n"
                        + Words.wrap(ComparisonReport.KEY)
                        + "\n"
                        + Words.wrap(comparison.recommendation()));
    return 0;
  }

  private static String csv(Comparison comparison) {
    List<List<?>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "estimator",
            "meanRatio",
            "cv",
            "underShare",
            "worstFactor",
            "seconds",
            "memoryBytes",
            "budget",
            "trueCost",
            "costRatio",
            "budgetUsed",
            "overrun"));
    for (Comparison.Result result : comparison.estimators()) {
      result
          .plans()
          .forEach(
              plan ->
                  rows.add(
                      List.of(
                          result.name(),
                          result.meanRatio(),
                          result.cv(),
                          result.underShare(),
                          result.worstFactor(),
                          result.seconds(),
                          result.memoryBytes(),
                          plan.budget(),
                          plan.trueCost(),
                          plan.costRatio(),
                          plan.budgetUsed(),
                          plan.overrun())));
    }
    return OutputFormat.csv(rows);
  }
}
