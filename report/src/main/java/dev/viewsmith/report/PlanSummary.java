package dev.viewsmith.report;

import dev.viewsmith.advisor.EstimatorUsed;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A plan's table and headline figures in words, the same on the console, on a page and in the
 * window.
 */
public record PlanSummary(Plan plan) {
  /** More cubes than this are counted in a title, and not named. */
  private static final int MOST_NAMED = 3;

  /** Returns what the plan is for, short enough for a title. */
  public String subject() {
    return plan.cubes().size() > MOST_NAMED
        ? Words.count(plan.cubes().size(), "cube")
        : plan.name();
  }

  public String heading() {
    return plan.name()
        + ": "
        + Words.count(plan.factRows(), "fact row")
        + ", "
        + Words.count(plan.candidates().size(), "candidate view")
        + ", sized by "
        + method(plan.estimator());
  }

  /** Returns the plan in one sentence. */
  public String verdict() {
    return plan.views().isEmpty()
        ? "No view is worth building within this budget"
        : "Build "
            + Words.count(plan.views().size(), "view")
            + " in "
            + space(plan.budget().used())
            + " to read "
            + saving(plan.cost().after())
            + " fewer rows";
  }

  public static String method(EstimatorUsed estimator) {
    return estimator.name()
        + (estimator.sampleRows() > 0 ? " on " + Words.count(estimator.sampleRows(), "row") : "");
  }

  public Grid views() {
    return views(plan.views());
  }

  /** Returns some of the views, under their numbers in the whole plan. */
  Grid views(List<Plan.ChosenView> some) {
    List<String> names = plan.views().stream().map(Plan.ChosenView::name).toList();
    Grid table = new Grid(">#", "View", ">Rows", ">Bytes", ">Benefit", "Built from");
    for (Plan.ChosenView view : some) {
      int parent = names.indexOf(view.builtFrom());
      table.add(
          names.indexOf(view.name()) + 1,
          view.name() + (view.pinned() ? " (pinned)" : ""),
          rows(view.rows(), view.basis()),
          Words.bytes((double) view.bytes()),
          Words.number(view.benefit()),
          parent < 0 ? view.builtFrom() : "#" + (parent + 1));
    }
    return table;
  }

  /** Returns the warnings that name a cube, without its name. */
  public List<String> warnings(String cube) {
    return plan.warnings().stream()
        .filter(warning -> warning.startsWith(cube + ": "))
        .map(warning -> warning.substring(cube.length() + 2))
        .toList();
  }

  /** Returns the warnings that name no cube. */
  public List<String> sharedWarnings() {
    return plan.warnings().stream()
        .filter(warning -> plan.cubes().stream().noneMatch(cube -> warning.startsWith(cube + ": ")))
        .toList();
  }

  public static String rows(long rows, Basis basis) {
    return (basis == Basis.EXACT ? "" : "~") + Words.number((double) rows);
  }

  /** Returns the levels of each view whose name is too long to show them. */
  public List<String> footnotes() {
    return footnotes(plan.views());
  }

  List<String> footnotes(List<Plan.ChosenView> some) {
    List<Plan.ChosenView> views = plan.views();
    return IntStream.range(0, views.size())
        .filter(i -> some.contains(views.get(i)))
        .filter(i -> !letters(views.get(i).name()).endsWith(letters(views.get(i).label())))
        .mapToObj(i -> "#" + (i + 1) + " groups by " + views.get(i).label())
        .toList();
  }

  private static String letters(String text) {
    return Words.fold(text).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** Returns a sentence under each of a few one-word headings. */
  public Map<String, String> figures() {
    Plan.BudgetUse budget = plan.budget();
    Plan.Cost cost = plan.cost();
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put(
        "Budget",
        (inBytes() ? space(budget.used()) : Words.number((double) budget.used()))
            + " of "
            + space(budget.limit())
            + " used ("
            + Words.percent((double) budget.used() / (double) Math.max(1, budget.limit()))
            + "), "
            + plan.views().size()
            + " of at most "
            + Words.count(budget.maxViews(), "view")
            + (plan.confirmed() ? ", counted exactly" : ", estimated: it may miss its budget"));
    figures.put(
        "Saving",
        saving(cost.after())
            + " fewer rows read, from "
            + Words.number(cost.before())
            + " to "
            + Words.number(cost.after())
            + (plan.queries().isEmpty() ? "" : ", in what views could answer"));
    if (!plan.queries().isEmpty()) {
      Plan.Outlook outlook = plan.outlook();
      figures.put(
          "Outlook",
          Words.number(outlook.served())
              + " of "
              + Words.count(Math.round(outlook.calls()), "call")
              + " read a view, and the whole log reads "
              + Words.decimal(outlook.speedUp(), 1)
              + " times fewer rows");
    }
    figures.put("Quality", quality());
    Plan.Point last = plan.curve().get(plan.curve().size() - 1);
    plan.curve().stream()
        .filter(Plan.Point::knee)
        .forEach(
            knee ->
                figures.put(
                    "Knee",
                    "about "
                        + space(knee.space())
                        + " would save "
                        + saving(knee.cost())
                        + (last.cost() < knee.cost()
                            ? ", and " + space(last.space()) + " " + saving(last.cost())
                            : ", and more space buys nothing")));
    return figures;
  }

  /**
   * Returns a few sentences on each thing that keeps the workload from the views, the most costly
   * first.
   */
  public List<String> obstacles() {
    return plan.outlook().obstacles().stream()
        .map(
            obstacle ->
                Words.percent(obstacle.share())
                    + ", in "
                    + Words.count(Math.round(obstacle.calls()), "call")
                    + ": "
                    + obstacle.reason().text()
                    + ". "
                    + obstacle.reason().cure())
        .map(String::strip)
        .toList();
  }

  /** Returns some of them as a table. */
  public Grid obstacleTable(int skipped, int most) {
    Grid table = new Grid(">Rows read", ">Calls", "Why no view serves them", "What would help");
    plan.outlook().obstacles().stream()
        .skip(skipped)
        .limit(most)
        .forEach(
            obstacle ->
                table.add(
                    share(obstacle.share()),
                    Words.number(obstacle.calls()),
                    obstacle.reason().text(),
                    obstacle.reason().cure()));
    return table;
  }

  /** Returns a share as a percentage, which is 0.0% only for nothing at all. */
  public static String share(double fraction) {
    String text = Words.percent(fraction);
    return fraction > 0 && text.equals(Words.percent(0)) ? "<0.1%" : text;
  }

  public String quality() {
    Plan.Cost cost = plan.cost();
    String basis = cost.proven() ? "proven" : "resting on estimates";
    return cost.lowerBound() >= cost.candidateBound()
        ? "at most " + gap(cost.lowerBound()) + " above the best possible (" + basis + ")"
        : "at most "
            + gap(cost.candidateBound())
            + " above the best among the candidates; no plan at all saves over "
            + saving(cost.lowerBound())
            + " ("
            + basis
            + ")";
  }

  /** Rounds up, so that "at most" stays true. */
  public String gap(double bound) {
    return Words.percent(
        Math.ceil(1000 * (Math.max(1, plan.cost().after()) / Math.max(1, bound) - 1)) / 1000);
  }

  public String saving(double cost) {
    return Words.percent(
        plan.cost().before() == 0 ? 0 : Math.min(0.999, 1 - cost / plan.cost().before()));
  }

  private boolean inBytes() {
    return plan.budget().unit().equals("bytes");
  }

  public String space(long amount) {
    return inBytes() ? Words.bytes((double) amount) : Words.count(amount, "row");
  }
}
