package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Puts a comparison's outcome into plain words. */
final class Recommendation {
  /** Plans that cost, or overrun, by no more than this are as good as those from exact sizes. */
  private static final double HARMLESS = 0.03;

  /** A share that would be printed as 0.0%. */
  private static final double UNSEEN = 0.0005;

  private Recommendation() {}

  /** Returns the worst share by which an estimator's plans cost too much or take too much. */
  static double harm(Comparison.Result result) {
    return Math.max(
        excess(result, Comparison.PlanResult::costRatio),
        excess(result, Comparison.PlanResult::budgetUsed));
  }

  private static double excess(
      Comparison.Result result, ToDoubleFunction<Comparison.PlanResult> figure) {
    return Math.max(0, result.plans().stream().mapToDouble(figure).max().orElseThrow() - 1);
  }

  /** Takes the results from the best to the worst. */
  static String of(List<Comparison.Result> results, double exactSeconds) {
    Comparison.Result pick =
        results.stream()
            .filter(result -> harm(result) <= HARMLESS)
            .min(Comparator.comparingDouble(Comparison.Result::seconds))
            .orElse(results.get(0));
    String text =
        (harm(pick) <= HARMLESS
                ? "Use "
                    + pick.name()
                    + " on this data: it is the quickest whose plans are as good as exact sizes"
                    + " give. "
                : "None of these gives good plans by itself on this data; "
                    + pick.name()
                    + " comes nearest. ")
            + (pick.basis() == Basis.EXACT
                ? "It takes " + Words.decimal(exactSeconds, 2) + " s."
                : "Its plans "
                    + outcome(pick)
                    + ", and it takes "
                    + Words.decimal(pick.seconds(), 2)
                    + " s where counting takes "
                    + Words.decimal(exactSeconds, 2)
                    + " s.");
    return text
        + results.stream()
            .filter(result -> result.basis() == Basis.SAMPLED)
            .findFirst()
            .filter(result -> harm(result) > HARMLESS)
            .map(
                result ->
                    (result.equals(pick)
                            ? ""
                            : " The best from a sample is "
                                + result.name()
                                + ", whose plans "
                                + outcome(result)
                                + ".")
                        + " With a sample, keep confirmation on.")
            .orElse("");
  }

  private static String outcome(Comparison.Result result) {
    double overrun = excess(result, Comparison.PlanResult::budgetUsed);
    double dearer = excess(result, Comparison.PlanResult::costRatio);
    return (dearer < UNSEEN ? "cost no more" : "cost up to " + Words.percent(dearer) + " more")
        + " and "
        + (overrun < UNSEEN
            ? "keep their budgets on average"
            : "overrun the budget by up to " + Words.percent(overrun));
  }
}
