package dev.viewsmith.estimators.sample;

import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The Pareto Model Algorithm of Nadeau and Teorey. It fits a Pareto curve on [1, v + 1] to the
 * share of the sample that lies in repeated groups, and adds up the chances that the other groups
 * are hit.
 *
 * <p>The paper's equations 11 and 12 are misprinted; these follow from its equation 7. The shape α
 * may be negative, down to -1 for uniform data.
 */
public final class ParetoModel {
  private static final int REGIONS = 29;
  private static final double STEP = 0.9;

  /** A shape at which all but 2^-64 of the mass lies in the first group. */
  private static final double STEEPEST = 64;

  private ParetoModel() {}

  public static double estimate(SampleProfile view) {
    Frequencies seen = view.seen();
    if (seen.once() == 0) {
      return seen.distinct();
    }
    int repeated = seen.distinct() - seen.once();
    double share = 1 - (double) seen.once() / view.sampleRows();
    double start = repeated + 1.0;
    double end = view.possible() + 1;
    if (repeated == 0 || share <= massBelow(start, end, -1)) {
      return Cardenas.estimate(view);
    }
    double alpha =
        new BrentSolver(1e-14, 1e-12, 0)
            .solve(1000, a -> massBelow(start, end, a) - share, -1, STEEPEST);
    double rows = (double) view.factRows();
    double logScale = -Math.log(integral(end, alpha));
    double groups = repeated;
    double left = start;
    for (int region = 1; region <= REGIONS; region++) {
      double chance = Math.pow(STEP, region);
      double density = -Math.expm1(Math.log1p(-chance) / rows);
      double divider =
          Math.max(left, Math.min(end, Math.exp((logScale - Math.log(density)) / (alpha + 1))));
      groups += (divider - left) * chance;
      left = divider;
    }
    return groups + rows * (1 - massBelow(left, end, alpha));
  }

  private static double massBelow(double x, double end, double alpha) {
    return integral(x, alpha) / integral(end, alpha);
  }

  /** Returns the integral of t^-(α + 1) from 1 to x, which is ln x where α is 0. */
  private static double integral(double x, double alpha) {
    return alpha == 0 ? Math.log(x) : -Math.expm1(-alpha * Math.log(x)) / alpha;
  }
}
