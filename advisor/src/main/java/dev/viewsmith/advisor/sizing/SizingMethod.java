package dev.viewsmith.advisor.sizing;

import dev.viewsmith.estimators.AutoSample;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to size views. What is not given comes from a default, or from a state. */
public record SizingMethod(
    @Nullable Estimator givenEstimator,
    SampleSize sample,
    @Nullable Integer givenBuckets,
    @Nullable Double error,
    @Nullable Long givenSeed,
    @Nullable Path state) {
  public static final SizingMethod DEFAULT =
      new SizingMethod(null, SampleSize.DEFAULT, null, null, null, null);

  private static final int FEWEST_BUCKETS = 16;
  private static final int MOST_BUCKETS = 1 << 20;

  /** Throws an {@link InputException} for choices that make no sense. */
  public SizingMethod {
    if (givenBuckets != null
        && (givenBuckets < FEWEST_BUCKETS
            || givenBuckets > MOST_BUCKETS
            || Integer.bitCount(givenBuckets) != 1)) {
      throw new InputException(
          "A sketch cannot have "
              + givenBuckets
              + " buckets. Give a power of two from "
              + FEWEST_BUCKETS
              + " to "
              + MOST_BUCKETS
              + ", such as 4096.");
    }
    if (state != null && givenEstimator != null && !givenEstimator.equals(Estimators.PCSA)) {
      throw new InputException(
          "A state holds PCSA sketches, so it cannot be used with the estimator "
              + givenEstimator.name()
              + ".");
    }
    if (givenBuckets != null && error != null) {
      throw new InputException("Give --buckets or --sketch-error, not both.");
    }
  }

  public SizingMethod withEstimator(Estimator other) {
    return new SizingMethod(other, sample, givenBuckets, error, givenSeed, state);
  }

  public SizingMethod withSample(SampleSize other) {
    return new SizingMethod(givenEstimator, other, givenBuckets, error, givenSeed, state);
  }

  public SizingMethod withBuckets(int other) {
    return new SizingMethod(givenEstimator, sample, other, error, givenSeed, state);
  }

  public SizingMethod withError(double other) {
    return new SizingMethod(givenEstimator, sample, givenBuckets, other, givenSeed, state);
  }

  public SizingMethod withSeed(long other) {
    return new SizingMethod(givenEstimator, sample, givenBuckets, error, other, state);
  }

  public SizingMethod withState(Path other) {
    return new SizingMethod(givenEstimator, sample, givenBuckets, error, givenSeed, other);
  }

  public Estimator estimator() {
    return givenEstimator != null
        ? givenEstimator
        : state != null ? Estimators.PCSA : Estimators.PMA;
  }

  public long seed() {
    return Objects.requireNonNullElse(givenSeed, 1L);
  }

  int buckets() {
    if (error == null) {
      return Objects.requireNonNullElse(givenBuckets, 4096);
    }
    double constant =
        (estimator() instanceof Estimator.Scanning scanning ? scanning : Estimators.PCSA).error();
    int count = FEWEST_BUCKETS;
    while (constant / Math.sqrt(count) > error) {
      count *= 2;
      if (count > MOST_BUCKETS) {
        throw new InputException(
            "The least error of that sketch is "
                + Words.decimal(100 * constant / Math.sqrt(MOST_BUCKETS), 3)
                + "%. Raise --sketch-error, or use --estimator exact.");
      }
    }
    return count;
  }

  boolean agreesWith(int storedBuckets, long storedSeed) {
    return (givenSeed == null || givenSeed == storedSeed)
        && ((givenBuckets == null && error == null) || buckets() == storedBuckets);
  }

  /** Returns the settings for one cube. That can take long, where the sample is {@code auto}. */
  public Sizer.Settings settings(CubeStatistics cube, Progress progress) {
    if (cube.facts() instanceof StoredSketches.StateFacts stored) {
      return new Sizer.Settings(1, stored.state().buckets(), stored.state().seed());
    }
    Sizer.Settings settings = new Sizer.Settings(sample.rows(cube.factRows()), buckets(), seed());
    return sample.auto() && estimator() instanceof Estimator.Sampling
        ? AutoSample.settle(cube.sizer(), cube.levels(), estimator(), settings, progress)
        : settings;
  }
}
