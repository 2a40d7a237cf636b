package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Sizer;

/**
 * The estimator behind some sizes, with the settings that would give them again.
 *
 * @param sampleRows the rows sampled, or 0 for an estimator that reads them all
 */
public record EstimatorUsed(String name, long seed, int sampleRows, int buckets) {
  static EstimatorUsed of(Estimator estimator, Sizer.Settings settings) {
    return new EstimatorUsed(
        estimator.name(),
        settings.seed(),
        estimator instanceof Estimator.Sampling ? settings.sampleRows() : 0,
        settings.buckets());
  }
}
