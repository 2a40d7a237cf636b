package dev.viewsmith.report;

import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.advisor.CurvePoint;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A comparison as a table, as charts, and as a page of both. */
public record ComparisonReport(Comparison comparison) {
  /** More dots than this hide each other. */
  private static final int MOST_DOTS = 1500;

  public static final String KEY =
      "Mean, CV and Worst are of estimate / actual. Under each budget: the true cost of the plan"
          + " over that from exact sizes, and the share of the budget really used. ! marks an"
          + " overrun in some trial.";

  public String summary() {
    return comparison.name()
        + ": "
        + Words.count(comparison.factRows(), "fact row")
        + ", "
        + Words.count(comparison.views().size(), "view")
        + ", "
        + Words.count(comparison.trials(), "trial");
  }

  public Grid table() {
    List<String> headings =
        new ArrayList<>(
            List.of(
                "Estimator", "From", ">Mean", ">CV", ">Too low", ">Worst", ">Seconds", ">Memory"));
    comparison
        .estimators()
        .get(0)
        .plans()
        .forEach(plan -> headings.addAll(List.of(">Cost at " + plan.budget(), ">Used")));
    Grid table = new Grid(headings.toArray(String[]::new));
    for (Comparison.Result result : comparison.estimators()) {
      List<Object> row =
          new ArrayList<>(
              List.of(
                  result.name(),
                  result.basis() == Basis.SAMPLED ? "sample" : "scan",
                  Words.decimal(result.meanRatio(), 3),
                  Words.decimal(result.cv(), 3),
                  Words.decimal(100 * result.underShare(), 0) + "%",
                  Words.decimal(result.worstFactor(), 2) + "x",
                  Words.decimal(result.seconds(), 2),
                  Words.bytes((double) result.memoryBytes())));
      result
          .plans()
          .forEach(
              plan ->
                  row.addAll(
                      List.of(
                          Words.decimal(plan.costRatio(), 3),
                          (plan.overrun() ? "! " : "") + Words.percent(plan.budgetUsed()))));
      table.add(row.toArray());
    }
    return table;
  }

  /** Returns estimate / actual against actual rows, as in Nadeau and Teorey's figures 3 and 6. */
  public Figure errors(Comparison.Result result) {
    List<ViewSize> views = comparison.views();
    int step = (views.size() - 1) / MOST_DOTS + 1;
    List<Plot.Point> points =
        IntStream.range(0, views.size())
            .filter(i -> i % step == 0)
            .mapToObj(
                i ->
                    new Plot.Point(
                        (double) views.get(i).rows(),
                        (double) result.rows().get(i) / (double) views.get(i).rows(),
                        views.get(i).label()
                            + ": "
                            + Words.number((double) result.rows().get(i))
                            + " for "
                            + Words.count(views.get(i).rows(), "row"),
                        views.get(i).levels()))
            .toList();
    DoubleSummaryStatistics ratios = points.stream().mapToDouble(Plot.Point::y).summaryStatistics();
    double margin = Math.pow(Math.max(1.2, ratios.getMax() / ratios.getMin()), 0.06);
    double most = (double) Math.max(10, comparison.factRows());
    return new Plot(
        result.name(),
        Axis.log("actual rows", 1, most, Axis::compact),
        Axis.log(
            "estimate / actual",
            Math.min(0.95, ratios.getMin()) / margin,
            Math.max(1.05, ratios.getMax()) * margin,
            Axis::compact),
        List.of(
            new Plot.Series("", Plot.Style.DOTS, ink(result), points),
            new Plot.Series(
                "",
                Plot.Style.DASHED,
                Ink.TEXT,
                List.of(new Plot.Point(1, 1), new Plot.Point(most, 1)))));
  }

  /** Returns query cost against space, as in their figure 7. */
  public Figure costs(Comparison.Result result) {
    List<CurvePoint> exact = comparison.exactCurve();
    double most =
        Stream.concat(exact.stream(), result.curve().stream())
            .mapToLong(CurvePoint::space)
            .max()
            .orElse(1);
    return new Plot(
        result.name(),
        Axis.linear("space really used", most, Axis::compact),
        Axis.linear("rows read", exact.get(0).cost(), Axis::compact),
        List.of(
            new Plot.Series("its plan", Plot.Style.LINE, ink(result), points(result.curve())),
            new Plot.Series("from exact sizes", Plot.Style.DASHED, Ink.TEXT, points(exact))));
  }

  private static List<Plot.Point> points(List<CurvePoint> curve) {
    return curve.stream()
        .map(point -> new Plot.Point((double) point.space(), point.cost()))
        .toList();
  }

  private static Ink ink(Comparison.Result result) {
    return result.basis() == Basis.SAMPLED ? Ink.ORANGE : Ink.BLUE;
  }

  public String html() {
    List<Comparison.Result> shown =
        comparison.estimators().stream().filter(result -> result.basis() != Basis.EXACT).toList();
    List<Comparison.PlanResult> plans = comparison.estimators().get(0).plans();
    Page page = new Page("Which estimator to trust on " + comparison.name());
    page.note(summary());
    page.lead(comparison.recommendation());
    page.table(table());
    page.note(KEY);
    comparison.warnings().forEach(page::note);
    page.heading("Estimate / actual against actual rows");
    page.note(
        "Each dot is a view in the first trial. Dots on the dashed line are right. Orange is from a"
            + " sample, and blue from a scan. Each chart has its own vertical scale.");
    page.figures(shown.stream().map(this::errors).toList(), false);
    page.heading("Query cost against space");
    page.note(
        "The greedy's picks at a budget of "
            + plans.get(plans.size() - 1).budget()
            + ", priced with true sizes. Lower is better. A line that ends right of the dashed one"
            + " has overrun the budget.");
    page.figures(shown.stream().map(this::costs).toList(), false);
    return page.html();
  }
}
