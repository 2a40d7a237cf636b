package dev.viewsmith.estimators;

/** A number of groups as an estimator gives it, with its 95% interval. */
public record Estimate(double value, double low, double high) {
  /** The standard normal quantile that leaves 2.5% on each side. */
  public static final double Z95 = 1.959964;

  /** Returns an estimate whose logarithm is near to normal, with this relative standard error. */
  public static Estimate withRelativeError(double value, double error) {
    return new Estimate(value, value * Math.exp(-Z95 * error), value * Math.exp(Z95 * error));
  }
}
