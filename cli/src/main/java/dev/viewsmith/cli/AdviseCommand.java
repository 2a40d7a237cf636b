package dev.viewsmith.cli;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code viewsmith advise}. */
@Command(
    name = "advise",
    description = "Chooses the views to build.",
    footer = {
      "",
      "Example: viewsmith advise shop.duckdb --workload queries.sql --budget 500MB --out plan.json"
    })
final class AdviseCommand extends Subcommand {
  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--budget",
      paramLabel = "SPACE",
      description =
          "A share of the fact tables' rows (10%%), rows (50000rows) or bytes (500MB, 2GiB)."
              + " Default: 10%%.")
  @Nullable String budget;

  @Option(
      names = "--max-views",
      paramLabel = "N",
      description = "The most views in the plan, of all cubes together. Default: 20.")
  @Nullable Integer maxViews;

  @Option(
      names = "--cost",
      paramLabel = "NAME",
      description =
          "What the plan lowers: time, or rows as in the papers. Default: time with a workload,"
              + " else rows.")
  @Nullable String cost;

  @Option(
      names = "--refreshes",
      paramLabel = "N",
      description =
          "How often views are rebuilt in the time that the log covers. A view must save more than"
              + " that costs. Default: 0.")
  double refreshes;

  @Option(
      names = "--from",
      paramLabel = "PLAN",
      description =
          "The plan whose views are built. They are kept while they pay, and the new plan lists"
              + " what to add and drop.")
  @Nullable Path from;

  @Option(
      names = "--pin",
      paramLabel = "LEVELS",
      description =
          "A view that must be in the plan, such as month,store or total, or with its cube"
              + " sales:month,store. May be repeated.")
  List<String> pinned = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "LEVELS",
      description = "A view that must not be in the plan. May be repeated.")
  List<String> excluded = new ArrayList<>();

  @Option(
      names = "--without",
      paramLabel = "LEVELS",
      split = ",",
      description = "Leaves these levels out of the cubes, or after sales:month out of that cube.")
  List<String> without = new ArrayList<>();

  @Option(
      names = "--explain",
      paramLabel = "LEVELS",
      description = "Says why this view is or is not in the plan. May be repeated.")
  List<String> explained = new ArrayList<>();

  @Option(
      names = "--selector",
      paramLabel = "NAME",
      description = "hru is the space-limited greedy, and best improves on it. Default: best.")
  @Nullable String selector;

  @Option(
      names = "--no-confirm",
      description = "Selects from the estimates alone. The plan may then miss its budget.")
  boolean noConfirm;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      completionCandidates = SizingOptions.Names.class,
      description = SizingOptions.ESTIMATOR)
  @Nullable String estimator;

  @Mixin SizingOptions sizing = new SizingOptions();

  @Mixin SparkOption spark = new SparkOption();

  @Option(
      names = "--error",
      paramLabel = "SHARE",
      description = "Adds summaries for approximate answers within this error, such as 10%%.")
  @Nullable String error;

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description = "The measure to summarise, such as units or sales:units. Default: the first.")
  @Nullable String measure;

  @Option(
      names = "--form",
      paramLabel = "NAME",
      description =
          "histogram, quasi-cube (every cell within the error) or sample. Default: histogram.")
  @Nullable String form;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Plans from saved sketches alone, without reading the data.")
  @Nullable Path state;

  @Option(names = "--out", paramLabel = "FILE", description = "Saves the plan as JSON.")
  @Nullable Path out;

  @Option(names = "--json", description = JSON)
  boolean json;

  @Override
  public Integer call() {
    AdviceRequest request = request();
    if (out != null) {
      input.checkOutput(out);
    }
    Plan plan;
    try (Advisor advisor = input.open(spark, console())) {
      explained.forEach(view -> advisor.levelsOf(levels(view)));
      plan = advisor.advise(request);
    }
    Task.checkCancelled(console());
    console().warn(plan.warnings());
    if (out != null) {
      plan.save(out);
      console().note("Saved the plan to " + out);
    }
    console().print(json ? plan.toJson() : PlanText.of(plan));
    for (String view : explained) {
      String reason = PlanText.of(plan.explain(levels(view)));
      if (json) {
        console().note(reason.strip());
      } else {
        console().print("\n" + reason);
      }
    }
    return 0;
  }

  private AdviceRequest request() {
    Sizing how = sizing.sizing(estimator);
    AdviceRequest request =
        AdviceRequest.defaults()
            .withSizing(state == null ? how : how.withState(state))
            .withConfirmation(!noConfirm)
            .withoutLevels(without);
    request = budget == null ? request : request.withBudget(Budget.parse(budget));
    request = maxViews == null ? request : request.withMaxViews(maxViews);
    request = (cost == null ? request : request.withCost(cost)).withRefreshes(refreshes);
    request = from == null ? request : request.withExisting(Plan.read(from));
    request = selector == null ? request : request.withSelector(selector);
    request = input.workloads.isEmpty() ? request : request.withWorkloads(input.logs());
    if (error == null && (measure != null || form != null)) {
      throw new InputException("--measure and --form need --error, as in --error 10%.");
    }
    request = error == null ? request : request.withError(error);
    request = measure == null ? request : request.withMeasure(measure);
    request = form == null ? request : request.withForm(form);
    for (String view : pinned) {
      request = request.withPinned(levels(view));
    }
    for (String view : excluded) {
      request = request.withExcluded(levels(view));
    }
    return request;
  }
}
