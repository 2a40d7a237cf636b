package dev.viewsmith.report;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.EstimatorUsed;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Reason;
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
        ? "No view is worth building"
        : "Build "
            + Words.count(plan.views().size(), "view")
            + " in "
            + space(plan.budget().used())
            + (isTimed()
                ? " to run the log about " + speedUp() + " times as fast"
                : " to read " + saving(plan.cost().after()) + " fewer rows");
  }

  /** Returns whether the plan lowers time, and not rows. */
  public boolean isTimed() {
    return plan.time().isPresent();
  }

  /** Returns what the plan lowers, in seconds or in weighted rows. */
  Plan.Cost cost() {
    return plan.time().map(Plan.Time::cost).orElse(plan.cost());
  }

  /** Returns that cost against space. */
  List<Plan.Point> curve() {
    return plan.time().map(Plan.Time::curve).orElse(plan.curve());
  }

  /** Returns what a view saves, in the unit of the plan's cost. */
  public static double benefit(Plan.ChosenView view) {
    return view.seconds() == null ? view.benefit() : view.seconds().saved();
  }

  /** Returns an amount of the plan's cost with its unit. */
  public String amount(double cost) {
    return isTimed() ? Words.seconds(cost) : Words.number(cost) + " rows";
  }

  /** Returns what part of the cost with no views an amount is. */
  double part(double cost) {
    return cost / atLeastOneUnit(cost().before());
  }

  /** Costs are counted in whole rows or microseconds. */
  private double atLeastOneUnit(double cost) {
    return Math.max(isTimed() ? 1e-6 : 1, cost);
  }

  private String speedUp() {
    return Words.decimal(plan.outlook().speedUp(), 1);
  }

  /** Returns a clause on what the whole log gains. */
  public String gain() {
    return isTimed()
        ? "the whole log should run " + speedUp() + " times as fast"
        : "the whole log reads " + speedUp() + " times fewer rows";
  }

  public static String method(EstimatorUsed estimator) {
    return estimator.name()
        + (estimator.sampleRows() > 0 ? " on " + Words.count(estimator.sampleRows(), "row") : "");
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
    figures.putAll(plan.time().map(this::timeFigures).orElseGet(this::rowFigures));
    if (!plan.queries().isEmpty()) {
      Plan.Outlook outlook = plan.outlook();
      figures.put(
          "Outlook",
          Words.number(outlook.served())
              + " of "
              + Words.count(Math.round(outlook.calls()), "call")
              + " read a view, and "
              + gain());
    }
    figures.put("Quality", quality());
    Plan.Point last = curve().get(curve().size() - 1);
    curve().stream()
        .filter(Plan.Point::knee)
        .forEach(
            knee ->
                figures.put(
                    "Knee",
                    "about "
                        + space(knee.space())
                        + " would save "
                        + saving(knee.cost())
                        + (isRefreshed() ? " net of upkeep" : "")
                        + (last.cost() < knee.cost()
                                && !saving(last.cost()).equals(saving(knee.cost()))
                            ? ", and " + space(last.space()) + " " + saving(last.cost())
                            : ", and more space buys nothing")));
    return figures;
  }

  private Map<String, String> rowFigures() {
    Plan.Cost cost = plan.cost();
    return Map.of(
        "Saving",
        saving(cost.after())
            + " fewer rows read, from "
            + Words.number(cost.before())
            + " to "
            + Words.number(cost.after())
            + (plan.queries().isEmpty() ? "" : ", in what views could answer"));
  }

  private Map<String, String> timeFigures(Plan.Time time) {
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put(
        "Time",
        "the log is foretold to take "
            + Words.seconds(time.before())
            + " now, and "
            + Words.seconds(time.after())
            + " with the views");
    if (!plan.views().isEmpty()) {
      double once =
          plan.views().stream().mapToDouble(view -> requireNonNull(view.seconds()).refresh()).sum();
      figures.put(
          "Upkeep",
          Words.seconds(once)
              + " to refresh every view once"
              + (time.refreshes() == 0
                  ? ", which is not charged"
                  : ", and " + Words.seconds(time.upkeep()) + " in the time that the log covers"));
    }
    return figures;
  }

  /** Returns the heading of {@link #obstacles}. */
  public String obstaclesHeading() {
    return "What the log still spends its " + (isTimed() ? "time" : "rows") + " on";
  }

  /**
   * Returns a few sentences on each thing that keeps the workload from the views, the most costly
   * first.
   */
  public List<String> obstacles() {
    return plan.outlook().obstacles().stream()
        .map(
            obstacle ->
                share(obstacle.share())
                    + ", in "
                    + Words.count(Math.round(obstacle.calls()), "call")
                    + ": "
                    + obstacle.reason().text()
                    + ". "
                    + cure(obstacle.reason()))
        .map(String::strip)
        .toList();
  }

  /** Space is not all that can keep a view out of the plan. */
  private String cure(Reason reason) {
    if (!reason.cause().equals("no-view")) {
      return reason.cure();
    }
    if (plan.views().size() >= plan.budget().maxViews()) {
      return "Allow more views or more space, or pin that view.";
    }
    return isRefreshed()
        ? "Refresh less often, raise the budget, or pin that view."
        : reason.cure();
  }

  private boolean isRefreshed() {
    return plan.time().filter(time -> time.refreshes() > 0).isPresent();
  }

  /** Returns some of them as a table. */
  public Grid obstacleTable(int skipped, int most) {
    Grid table =
        new Grid(
            isTimed() ? ">Time" : ">Rows read",
            ">Calls",
            "Why no view serves them",
            "What would help");
    plan.outlook().obstacles().stream()
        .skip(skipped)
        .limit(most)
        .forEach(
            obstacle ->
                table.add(
                    share(obstacle.share()),
                    Words.number(obstacle.calls()),
                    obstacle.reason().text(),
                    cure(obstacle.reason())));
    return table;
  }

  /** Returns a share as a percentage, which is 0.0% only for nothing at all. */
  public static String share(double fraction) {
    String text = Words.percent(fraction);
    return fraction > 0 && text.equals(Words.percent(0)) ? "<0.1%" : text;
  }

  public String quality() {
    Plan.Cost cost = cost();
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
        Math.ceil(1000 * (atLeastOneUnit(cost().after()) / atLeastOneUnit(bound) - 1)) / 1000);
  }

  public String saving(double cost) {
    return Words.percent(cost().before() == 0 ? 0 : Math.min(0.999, 1 - part(cost)));
  }

  private boolean inBytes() {
    return plan.budget().unit().equals("bytes");
  }

  public String space(long amount) {
    return inBytes() ? Words.bytes((double) amount) : Words.count(amount, "row");
  }
}
