package dev.viewsmith.estimators.sample;

import dev.viewsmith.estimators.Estimate;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.api.Basis;
import java.util.function.ToDoubleFunction;

/**
 * All that the sampling estimators know of one view.
 *
 * @param possible the product of the exact group counts of the view's dimensions
 * @param widest the largest of those counts
 */
public record SampleProfile(
    int sampleRows, long factRows, double possible, long widest, Frequencies seen) {
  /** Larger domains give the same estimates, and would overflow in the formulas. */
  public static final double MOST_POSSIBLE = 1e100;

  /** Returns how many fact rows each sampled row stands for. */
  public double scale() {
    return (double) factRows / sampleRows;
  }

  /**
   * Returns the size that a formula gives. Its interval assumes nothing about the distribution, and
   * is stretched to hold the estimate.
   */
  public Size size(ToDoubleFunction<SampleProfile> formula) {
    long least = Math.max(seen.distinct(), widest);
    long most = (long) Math.min(possible, (double) (seen.distinct() + factRows - sampleRows));
    if (least >= most) {
      return Size.exact(most);
    }
    Estimate estimate =
        new Estimate(
            formula.applyAsDouble(this),
            floor(poissonLow(seen.once()), poissonHigh(seen.twice())),
            ceiling());
    return Size.within(estimate, least, most, Basis.SAMPLED);
  }

  /** Returns the fewest groups that would be expected to give this many singles and doubles. */
  public double lowGuess() {
    return floor(seen.once(), seen.twice());
  }

  /**
   * Chao and Lin's bound for sampling without replacement, which follows from Jensen's inequality.
   */
  private double floor(double once, double twice) {
    return seen.distinct() + (once == 0 ? 0 : once * once / (2 * twice + once / (scale() - 1)));
  }

  /** Every unsampled row outside the groups seen might be a group of its own (Good and Turing). */
  private double ceiling() {
    return seen.distinct() + poissonHigh(seen.once()) * (scale() - 1);
  }

  /** The ends of a 95% interval for a count, by the square-root transform. */
  private static double poissonLow(int count) {
    return Math.pow(Math.max(0, Math.sqrt(count) - Estimate.Z95 / 2), 2);
  }

  private static double poissonHigh(int count) {
    return Math.pow(Math.sqrt(count + 1.0) + Estimate.Z95 / 2, 2);
  }
}
