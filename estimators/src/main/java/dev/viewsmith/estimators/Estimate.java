package dev.viewsmith.estimators;

/** A number of groups as an estimator gives it, with its 95% interval. */
public record Estimate(double value, double low, double high) {
  /** The standard normal quantile that leaves 2.5% on each side. */
  public static final double Z95 = 1.959964;

  /**
   * Moves the top of a small count's interval to the next integer once a collision has a 2.5%
   * chance.
   */
  private static final double COLLISION_MARGIN = 0.17;

  /** Returns an estimate from cells that groups have filled, which is never below those cells. */
  public static Estimate ofCollisions(double value, double error, int filled) {
    Estimate estimate = withRelativeError(value, error);
    return new Estimate(
        value, Math.max(filled, estimate.low()), estimate.high() + COLLISION_MARGIN);
  }

  /** Returns an estimate whose logarithm is near to normal, with this relative standard error. */
  public static Estimate withRelativeError(double value, double error) {
    return new Estimate(value, value * Math.exp(-Z95 * error), value * Math.exp(Z95 * error));
  }
}
