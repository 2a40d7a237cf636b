package dev.viewsmith.advisor;

import dev.viewsmith.advisor.format.Json;
import dev.viewsmith.lattice.api.Basis;
import java.util.List;

/**
 * Estimators, judged by their errors and by the plans that they lead to. Each plan is the
 * space-limited greedy on one estimator's sizes alone, with no limit on views, priced with true
 * sizes.
 *
 * @param estimators from the best to the worst
 * @param exactCurve the cost against space that the greedy reaches on exact sizes
 * @param views the exact sizes
 */
public record Comparison(
    String name,
    long factRows,
    int trials,
    String recommendation,
    List<Result> estimators,
    List<CurvePoint> exactCurve,
    List<ViewSize> views,
    List<String> warnings) {
  /**
   * One estimator, over all trials.
   *
   * @param meanRatio the mean of estimate / actual, and {@code cv} its coefficient of variation
   * @param underShare the share of estimates that are too low
   * @param worstFactor the largest factor by which an estimate is too high or too low
   * @param seconds the mean time to size the views, once the data is read
   * @param memoryBytes its sample, its sketches, or the keys of the largest view
   * @param rows the first trial's estimate for each view
   * @param curve the true cost and space of the first trial's plan at the last budget, pick by pick
   */
  public record Result(
      String name,
      Basis basis,
      double meanRatio,
      double cv,
      double underShare,
      double worstFactor,
      double seconds,
      long memoryBytes,
      List<PlanResult> plans,
      List<Long> rows,
      List<CurvePoint> curve) {}

  /**
   * One estimator's plans at one budget, as means over the trials.
   *
   * @param costRatio against the plan from exact sizes, which an overrun can beat
   * @param budgetUsed the share of the budget that the views really take
   * @param overrun whether any trial passed the budget
   */
  public record PlanResult(
      String budget, double trueCost, double costRatio, double budgetUsed, boolean overrun) {}

  /** Returns the {@code viewsmith-comparison} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-comparison", 1, this));
  }
}
