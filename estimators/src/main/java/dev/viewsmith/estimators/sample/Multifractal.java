package dev.viewsmith.estimators.sample;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The binomial multifractal model of Faloutsos, Matias and Silberschatz (1996): a row picks one of
 * 2^k groups by k tosses of a coin with a bias. Two estimators fit it in different ways.
 */
public final class Multifractal {
  /** Deeper trees hold more groups than any table has rows, and change no estimate that matters. */
  private static final int DEEPEST = 128;

  private static final double MOST_BIAS = 1 - 1e-15;

  private Multifractal() {}

  /**
   * FMS: the bias comes from the most frequent group, and the depth grows until the sample's groups
   * are explained.
   */
  public static double fms(SampleProfile view) {
    double top = (double) view.seen().most() / view.sampleRows();
    int depth = leastDepth(view);
    while (depth < mostDepth(view)
        && expected(depth, bias(top, depth), view.sampleRows()) < view.seen().distinct()) {
      depth++;
    }
    return expected(depth, bias(top, depth), (double) view.factRows());
  }

  private static double bias(double top, int depth) {
    return Math.max(0.5, Math.min(MOST_BIAS, Math.pow(top, 1.0 / depth)));
  }

  /** Curve fit: the depth and bias that give the groups of the whole sample, and of half of it. */
  public static double curveFit(SampleProfile view) {
    double best = view.seen().distinct();
    double leastMiss = Double.POSITIVE_INFINITY;
    for (int depth = leastDepth(view); depth <= mostDepth(view); depth++) {
      double bias = fitBias(depth, view);
      double miss =
          Math.abs(expected(depth, bias, view.sampleRows() / 2.0) - view.seen().distinctInHalf());
      if (miss > leastMiss && bias > 0.5) {
        break;
      }
      leastMiss = miss;
      best = expected(depth, bias, (double) view.factRows());
    }
    return best;
  }

  private static double fitBias(int depth, SampleProfile view) {
    DoubleUnaryOperator excess =
        bias -> expected(depth, bias, view.sampleRows()) - view.seen().distinct();
    if (excess.applyAsDouble(0.5) <= 0) {
      return 0.5;
    }
    return excess.applyAsDouble(MOST_BIAS) >= 0
        ? MOST_BIAS
        : new BrentSolver(1e-9).solve(500, excess::applyAsDouble, 0.5, MOST_BIAS);
  }

  private static int leastDepth(SampleProfile view) {
    return depthFor(view.seen().distinct());
  }

  private static int mostDepth(SampleProfile view) {
    return Math.min(DEEPEST, depthFor(view.possible()));
  }

  private static int depthFor(double groups) {
    return Math.max(1, Math.getExponent(Math.nextDown(groups)) + 1);
  }

  /**
   * Returns the groups that some rows are expected to reach (Nadeau and Teorey's equations 2 and
   * 3).
   */
  static double expected(int depth, double bias, double rows) {
    double groups = 0;
    double bins = 1;
    double chance = Math.pow(bias, depth);
    for (int tails = 0; tails <= depth; tails++) {
      groups += bins * Cardenas.hit(chance, rows);
      bins *= (double) (depth - tails) / (tails + 1);
      chance *= (1 - bias) / bias;
    }
    return groups;
  }
}
