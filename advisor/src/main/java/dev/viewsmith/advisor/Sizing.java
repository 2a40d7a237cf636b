package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.api.InputException;
import java.util.List;

/**
 * How to size views. It is immutable: each {@code with} method returns a changed copy, or throws
 * {@link InputException} for a value that makes no sense.
 */
public final class Sizing {
  private static final int FEWEST_BUCKETS = 16;
  private static final int MOST_BUCKETS = 1 << 20;

  final Estimator estimator;
  final SampleSize sample;
  final int buckets;
  final long seed;

  private Sizing(Estimator estimator, SampleSize sample, int buckets, long seed) {
    this.estimator = estimator;
    this.sample = sample;
    this.buckets = buckets;
    this.seed = seed;
  }

  /** Returns PMA on 1% of the rows (10,000 to 200,000), with 4,096 buckets and the seed 1. */
  public static Sizing defaults() {
    return new Sizing(Estimators.PMA, SampleSize.DEFAULT, 4096, 1);
  }

  /** Returns the names that {@link #withEstimator} takes. */
  public static List<String> estimators() {
    return Estimators.ALL.stream().map(Estimator::name).toList();
  }

  public Sizing withEstimator(String name) {
    return new Sizing(Estimators.named(name), sample, buckets, seed);
  }

  /** Sets the sample to a share such as {@code 1%}, or a number of rows. */
  public Sizing withSample(String size) {
    return new Sizing(estimator, SampleSize.parse(size), buckets, seed);
  }

  /** Sets a sketch's memory parameter, which is a power of two. */
  public Sizing withBuckets(int count) {
    if (count < FEWEST_BUCKETS || count > MOST_BUCKETS || Integer.bitCount(count) != 1) {
      throw new InputException(
          "A sketch cannot have "
              + count
              + " buckets. Give a power of two from "
              + FEWEST_BUCKETS
              + " to "
              + MOST_BUCKETS
              + ", such as 4096.");
    }
    return new Sizing(estimator, sample, count, seed);
  }

  /** Sets the seed, which decides the sample and the hashes. */
  public Sizing withSeed(long value) {
    return new Sizing(estimator, sample, buckets, value);
  }

  Sizer.Settings settings(long factRows) {
    return new Sizer.Settings(sample.rows(factRows), buckets, seed);
  }
}
