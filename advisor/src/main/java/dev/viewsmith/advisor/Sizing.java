package dev.viewsmith.advisor;

import dev.viewsmith.estimators.AutoSample;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to size views. It is immutable: each {@code with} method returns a changed copy, or throws
 * {@link InputException} for a value that makes no sense.
 */
public final class Sizing {
  private static final int FEWEST_BUCKETS = 16;
  private static final int MOST_BUCKETS = 1 << 20;

  // These are set only on a fresh copy. What is not given comes from a default, or from a state.
  private @Nullable Estimator estimator;
  private SampleSize sample = SampleSize.DEFAULT;
  private @Nullable Integer buckets;
  private @Nullable Double error;
  private @Nullable Long seed;
  private @Nullable Path state;

  private Sizing() {}

  /** Returns PMA on 1% of the rows (10,000 to 200,000), with 4,096 buckets and the seed 1. */
  public static Sizing defaults() {
    return new Sizing();
  }

  /** Returns the names that {@link #withEstimator} takes. */
  public static List<String> estimators() {
    return Estimators.ALL.stream().map(Estimator::name).toList();
  }

  private Sizing with(Consumer<Sizing> change) {
    Sizing copy = new Sizing();
    copy.estimator = estimator;
    copy.sample = sample;
    copy.buckets = buckets;
    copy.error = error;
    copy.seed = seed;
    copy.state = state;
    change.accept(copy);
    if (copy.state != null && !copy.estimator().equals(Estimators.PCSA)) {
      throw new InputException(
          "A state holds PCSA sketches, so it cannot be used with the estimator "
              + copy.estimator().name()
              + ".");
    }
    if (copy.buckets != null && copy.error != null) {
      throw new InputException("Give --buckets or --sketch-error, not both.");
    }
    return copy;
  }

  public Sizing withEstimator(String name) {
    return with(copy -> copy.estimator = Estimators.named(name));
  }

  /** Sets the sample to a share such as {@code 1%}, a number of rows, or {@code auto}. */
  public Sizing withSample(String size) {
    return with(copy -> copy.sample = SampleSize.parse(size));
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
    return with(copy -> copy.buckets = count);
  }

  /**
   * Takes the fewest buckets that give the estimator at most this standard error, such as {@code
   * 1%}.
   */
  public Sizing withSketchError(String share) {
    return with(copy -> copy.error = Quantity.share(share, "a sketch's error"));
  }

  /** Sets the seed, which decides the sample and the hashes. */
  public Sizing withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Takes every size from a sketch state, without reading the data. See {@link Advisor#saveState}.
   */
  public Sizing withState(Path file) {
    return with(copy -> copy.state = file);
  }

  Estimator estimator() {
    return estimator != null ? estimator : state != null ? Estimators.PCSA : Estimators.PMA;
  }

  Optional<Path> state() {
    return Optional.ofNullable(state);
  }

  long seed() {
    return Objects.requireNonNullElse(seed, 1L);
  }

  int buckets() {
    if (error == null) {
      return Objects.requireNonNullElse(buckets, 4096);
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
    return (seed == null || seed == storedSeed)
        && ((buckets == null && error == null) || buckets() == storedBuckets);
  }

  /** Returns the settings for some data. That can take long, where the sample is {@code auto}. */
  Sizer.Settings settings(Subject subject, Progress progress) {
    if (subject.facts() instanceof StoredSketches.StateFacts stored) {
      return new Sizer.Settings(1, stored.state().buckets(), stored.state().seed());
    }
    Sizer.Settings settings =
        new Sizer.Settings(sample.rows(subject.factRows()), buckets(), seed());
    return sample.auto() && estimator() instanceof Estimator.Sampling
        ? AutoSample.settle(subject.sizer(), subject.levels(), estimator(), settings, progress)
        : settings;
  }
}
