package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.lattice.api.InputException;
import java.util.List;
import java.util.stream.Stream;

/** What to compare. It is immutable: each {@code with} method returns a changed copy. */
public final class ComparisonRequest {
  private static final int MOST_TRIALS = 1000;

  final List<Estimator> estimators;
  final List<Budget> budgets;
  final int trials;
  final int views;
  final Sizing sizing;

  private ComparisonRequest(
      List<Estimator> estimators, List<Budget> budgets, int trials, int views, Sizing sizing) {
    if (estimators.isEmpty() || budgets.isEmpty()) {
      throw new InputException("A comparison needs at least one estimator and one budget.");
    }
    if (trials < 1 || trials > MOST_TRIALS) {
      throw new InputException(
          "The trials must be from 1 to " + MOST_TRIALS + ", not " + trials + ".");
    }
    if (views < 1) {
      throw new InputException("The views to compare on must be 1 or more, not " + views + ".");
    }
    this.estimators = estimators;
    this.budgets = List.copyOf(budgets);
    this.trials = trials;
    this.views = views;
    this.sizing = sizing;
  }

  /** Returns three trials of every estimator on every view, at budgets of 10%, 50% and 200%. */
  public static ComparisonRequest defaults() {
    return new ComparisonRequest(
        Estimators.ALL,
        Stream.of("10%", "50%", "200%").map(Budget::parse).toList(),
        3,
        Integer.MAX_VALUE,
        Sizing.defaults());
  }

  public ComparisonRequest withEstimators(List<String> names) {
    return new ComparisonRequest(
        names.stream().map(Estimators::named).distinct().toList(), budgets, trials, views, sizing);
  }

  public ComparisonRequest withBudgets(List<Budget> spaces) {
    return new ComparisonRequest(estimators, spaces, trials, views, sizing);
  }

  /** Trial i, from 0, uses the seed plus i. */
  public ComparisonRequest withTrials(int count) {
    return new ComparisonRequest(estimators, budgets, count, views, sizing);
  }

  /** Keeps to a seeded subset of this many views, where counting all would take too long. */
  public ComparisonRequest withViews(int count) {
    return new ComparisonRequest(estimators, budgets, trials, count, sizing);
  }

  /** Sets the sample, the buckets and the seed. */
  public ComparisonRequest withSizing(Sizing how) {
    return new ComparisonRequest(estimators, budgets, trials, views, how);
  }
}
