package dev.viewsmith.cli;

import dev.viewsmith.advisor.Sizing;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how views are sized. */
final class SizingOptions {
  /** Lists the estimators in the help. */
  static final class Names extends ArrayList<String> {
    private static final long serialVersionUID = 1;

    Names() {
      super(Sizing.estimators());
    }
  }

  @Option(
      names = "--sample",
      paramLabel = "SIZE",
      description =
          "A share (5%%), a number of rows, or auto, which doubles until estimates settle. Default:"
              + " 1%%, within 10,000 to 200,000 rows.")
  @Nullable String sample;

  @Option(
      names = "--buckets",
      paramLabel = "N",
      description = "A sketch's memory, as a power of two. Default: 4096.")
  @Nullable Integer buckets;

  @Option(
      names = "--sketch-error",
      paramLabel = "SHARE",
      description = "Sets the buckets from a standard error, such as 1%%.")
  @Nullable String error;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the sample and the hashes. Default: 1.")
  @Nullable Long seed;

  static final String ESTIMATOR = "One of ${COMPLETION-CANDIDATES}. Default: pma.";

  Sizing sizing(@Nullable String estimator) {
    Sizing sizing = Sizing.defaults();
    sizing = estimator == null ? sizing : sizing.withEstimator(estimator);
    sizing = sample == null ? sizing : sizing.withSample(sample);
    sizing = buckets == null ? sizing : sizing.withBuckets(buckets);
    sizing = error == null ? sizing : sizing.withSketchError(error);
    return seed == null ? sizing : sizing.withSeed(seed);
  }
}
