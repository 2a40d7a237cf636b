package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;

/**
 * Adaptive counting (Cai and others 2005): linear counting while enough buckets are empty, then
 * LogLog.
 */
public final class AdaptiveCounting extends LogLog {
  private static final long serialVersionUID = 1;

  public AdaptiveCounting(int buckets) {
    super(buckets);
  }

  @Override
  public Estimate estimate() {
    if (!isSparse()) {
      return super.estimate();
    }
    double load = Math.log((double) ranks.length / empty());
    double groups = ranks.length * load;
    return Estimate.ofCollisions(
        groups,
        load == 0 ? 0 : Math.sqrt(ranks.length * (Math.expm1(load) - load)) / groups,
        ranks.length - empty());
  }
}
