package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;
import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** The most likely number of groups given how many bitmaps have each rank set, and its interval. */
final class PcsaLikelihood {

  private PcsaLikelihood() {}

  /** Uses the ranks from {@code floor} up. */
  static Estimate estimate(int[] set, int floor, int buckets) {
    int bits = Arrays.stream(set, floor, set.length).sum();
    if (bits == 0) {
      return new Estimate(0, 0, 0);
    }
    double log =
        new BrentSolver(1e-9)
            .solve(
                500,
                x -> score(Math.exp(x), set, floor, buckets),
                Math.log(bits / 2.0),
                Math.log(1e18));
    double groups = Math.exp(log);
    double information = 0;
    for (int rank = floor; rank < set.length; rank++) {
      double load = groups * chance(rank, buckets);
      information += buckets * load * load / Math.expm1(load);
    }
    // The likelihood takes the count to be Poisson. It is fixed, so that variance is taken out.
    double error = Math.sqrt(Math.max(0, 1 / information - 1 / groups));
    return Estimate.ofCollisions(groups, error, bits);
  }

  /** Returns the slope of the log-likelihood, times the count. */
  private static double score(double groups, int[] set, int floor, int buckets) {
    double score = 0;
    for (int rank = floor; rank < set.length; rank++) {
      double load = groups * chance(rank, buckets);
      score +=
          (set[rank] == 0 ? 0 : set[rank] * load / Math.expm1(load)) - (buckets - set[rank]) * load;
    }
    return score;
  }

  private static double chance(int rank, int buckets) {
    return Math.scalb(1.0 / buckets, -Math.min(rank + 1, Pcsa.RANKS - 1));
  }
}
