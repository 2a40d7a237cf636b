package dev.viewsmith.advisor;

import dev.viewsmith.advisor.format.Quantity;
import dev.viewsmith.advisor.sizing.SampleSize;
import dev.viewsmith.advisor.sizing.SizingMethod;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import java.nio.file.Path;
import java.util.List;

/**
 * How to size views. It is immutable: each {@code with} method returns a changed copy, or throws
 * {@link InputException} for a value that makes no sense.
 */
public final class Sizing {
  final SizingMethod method;

  private Sizing(SizingMethod method) {
    this.method = method;
  }

  /** Returns PMA on 1% of the rows (10,000 to 200,000), with 4,096 buckets and the seed 1. */
  public static Sizing defaults() {
    return new Sizing(SizingMethod.DEFAULT);
  }

  /** Returns the names that {@link #withEstimator} takes. */
  public static List<String> estimators() {
    return Estimators.ALL.stream().map(Estimator::name).toList();
  }

  public Sizing withEstimator(String name) {
    return new Sizing(method.withEstimator(Estimators.named(name)));
  }

  /** Sets the sample to a share such as {@code 1%}, a number of rows, or {@code auto}. */
  public Sizing withSample(String size) {
    return new Sizing(method.withSample(SampleSize.parse(size)));
  }

  /** Sets a sketch's memory parameter, which is a power of two. */
  public Sizing withBuckets(int count) {
    return new Sizing(method.withBuckets(count));
  }

  /**
   * Takes the fewest buckets that give the estimator at most this standard error, such as {@code
   * 1%}.
   */
  public Sizing withSketchError(String share) {
    return new Sizing(method.withError(Quantity.share(share, "a sketch's error")));
  }

  /** Sets the seed, which decides the sample and the hashes. */
  public Sizing withSeed(long value) {
    return new Sizing(method.withSeed(value));
  }

  /**
   * Takes every size from a sketch state, without reading the data. See {@link Advisor#saveState}.
   */
  public Sizing withState(Path file) {
    return new Sizing(method.withState(file));
  }
}
