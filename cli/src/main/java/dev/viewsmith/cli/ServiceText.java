package dev.viewsmith.cli;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.PlanSummary;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells how much of a log a plan serves, by which views, and what keeps the rest from them. */
record ServiceText(Plan plan) {
  private static final int MOST_REASONS = 3;

  /** Views after these are only counted. */
  private static final int MOST_VIEWS = 6;

  List<String> paragraphs() {
    Plan.Outlook outlook = plan.outlook();
    Grid cubes = new Grid("  Cube", ">Calls", ">Served", "By view (calls)");
    for (String cube : plan.cubes()) {
      cubes.add(
          "  " + cube,
          Words.number(calls(read -> isOf(cube, read))),
          Words.number(calls(read -> isOf(cube, read) && read.view() != null)),
          views(cube));
    }
    String served =
        "Views serve "
            + Words.number(outlook.served())
            + " of "
            + Words.count(Math.round(outlook.calls()), "call")
            + " ("
            + Words.percent(outlook.calls() == 0 ? 0 : outlook.served() / outlook.calls())
            + "), and "
            + new PlanSummary(plan).gain()
            + ".\n"
            + (plan.views().isEmpty() ? "" : cubes);
    return outlook.obstacles().isEmpty() ? List.of(served) : List.of(served, obstacles());
  }

  private static boolean isOf(String cube, Plan.Read read) {
    return cube.equals(read.cube());
  }

  /** Returns the calls of the statements that have such a read. */
  private double calls(Predicate<Plan.Read> wanted) {
    return plan.queries().stream()
        .filter(statement -> statement.reads().stream().anyMatch(wanted))
        .mapToDouble(Plan.Statement::weight)
        .sum();
  }

  /** Returns a cube's views by their numbers in the table of views, the most called first. */
  private String views(String cube) {
    List<Plan.ChosenView> views = plan.views();
    List<Map.Entry<Integer, Double>> read =
        IntStream.range(0, views.size())
            .filter(i -> views.get(i).cube().equals(cube))
            .mapToObj(i -> Map.entry(i + 1, calls(each -> views.get(i).name().equals(each.view()))))
            .filter(view -> view.getValue() > 0)
            .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
            .toList();
    return read.isEmpty()
        ? "none"
        : read.stream()
                .limit(MOST_VIEWS)
                .map(view -> "#" + view.getKey() + " (" + Words.number(view.getValue()) + ")")
                .collect(Collectors.joining(", "))
            + (read.size() > MOST_VIEWS ? " and " + (read.size() - MOST_VIEWS) + " more" : "");
  }

  private String obstacles() {
    return new PlanSummary(plan).obstaclesHeading()
        + ":\n"
        + new PlanSummary(plan)
            .obstacles().stream()
                .limit(MOST_REASONS)
                .map(line -> "  " + Words.wrap(line).strip().replace("\n", "\n    ") + "\n")
                .collect(Collectors.joining());
  }
}
