package dev.viewsmith.estimators;

import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.estimators.scan.SketchKind;
import java.util.function.ToDoubleFunction;

/** A way to size views. {@link Estimators} lists them all. */
public sealed interface Estimator {
  String name();

  /** Extrapolates from how often groups repeat in a sample. */
  record Sampling(String name, ToDoubleFunction<SampleProfile> formula) implements Estimator {}

  /**
   * Keeps a small sketch of each view during one scan. Its standard error is at most {@code error}
   * / √buckets.
   */
  record Scanning(String name, SketchKind kind, double error) implements Estimator {}

  /** Counts. */
  record Counting(String name) implements Estimator {}
}
