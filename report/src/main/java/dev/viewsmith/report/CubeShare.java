package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.function.Predicate;

/**
 * What one cube has of a plan.
 *
 * @param space what its views take, in the unit of the plan's budget
 * @param benefit what its views save, in seconds if the plan lowers time and else in weighted rows
 * @param calls those of the log that read its facts
 * @param served those of them that read one of its views
 */
public record CubeShare(
    Plan plan, String cube, int views, long space, double benefit, double calls, double served) {
  /** Returns the share of each cube, in the plan's order. */
  public static List<CubeShare> all(Plan plan) {
    return plan.cubes().stream().map(cube -> of(plan, cube)).toList();
  }

  public static CubeShare of(Plan plan, String cube) {
    List<Plan.ChosenView> views =
        plan.views().stream().filter(view -> view.cube().equals(cube)).toList();
    boolean inBytes = plan.budget().unit().equals("bytes");
    return new CubeShare(
        plan,
        cube,
        views.size(),
        views.stream().mapToLong(view -> inBytes ? view.bytes() : view.rows()).sum(),
        views.stream().mapToDouble(PlanSummary::benefit).sum(),
        callsWith(plan, read -> cube.equals(read.cube())),
        callsWith(plan, read -> cube.equals(read.cube()) && read.view() != null));
  }

  private static double callsWith(Plan plan, Predicate<Plan.Read> wanted) {
    return plan.queries().stream()
        .filter(statement -> statement.reads().stream().anyMatch(wanted))
        .mapToDouble(Plan.Statement::weight)
        .sum();
  }

  /** Returns its part of the space that all the plan's views take. */
  public double ofSpace() {
    return (double) space / (double) Math.max(1, plan.budget().used());
  }

  /** Returns the part of the whole plan's cost that its views save. */
  public double saving() {
    return new PlanSummary(plan).part(benefit);
  }

  /** Returns it in a sentence or two. */
  public String text() {
    return (views == 0
            ? "It gets no view."
            : "It gets "
                + views
                + " of "
                + Words.count(plan.views().size(), "view")
                + ", in "
                + new PlanSummary(plan).space(space)
                + ".")
        + (calls == 0
            ? ""
            : " Views serve "
                + Words.number(served)
                + " of its "
                + Words.count(Math.round(calls), "call")
                + ".");
  }
}
