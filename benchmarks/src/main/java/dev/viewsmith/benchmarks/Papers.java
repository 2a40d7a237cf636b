package dev.viewsmith.benchmarks;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Repeats the papers' experiments, for docs/estimators.md. */
final class Papers {
  private Papers() {}

  static void run(Path scratch) {
    nadeauAndTeorey();
    flajoletAndMartin();
    shukla();
    aouicheAndLemire();
  }

  private static Advisor open(String example) {
    return Advisor.open(Examples.named(example).cached(Progress.NONE));
  }

  private static void nadeauAndTeorey() {
    List<String> samples = List.of("0.03%", "0.1%", "0.3%", "1%");
    Grid table = new Grid("Data", "Estimator", "0.03%", "0.1%", "0.3%", "1%");
    for (String example :
        List.of(
            "nadeau-pareto,rows=100000",
            "nadeau-pareto,rows=500000",
            "nadeau-pareto",
            "nadeau-normal",
            "nadeau-uniform")) {
      try (Advisor advisor = open(example)) {
        List<ViewSize> actual = advisor.estimate(Sizing.defaults().withEstimator("exact")).views();
        for (String estimator : List.of("pma", "fms")) {
          table.add(
              Stream.concat(
                      Stream.of(example, estimator),
                      samples.stream()
                          .map(
                              sample -> {
                                DescriptiveStatistics ratios = new DescriptiveStatistics();
                                for (int seed = 1; seed <= 5; seed++) {
                                  List<ViewSize> views =
                                      advisor
                                          .estimate(
                                              Sizing.defaults()
                                                  .withEstimator(estimator)
                                                  .withSample(sample)
                                                  .withSeed(seed))
                                          .views();
                                  // The paper leaves out the finest view.
                                  for (int i = 0; i < views.size() - 1; i++) {
                                    ratios.addValue(
                                        (double) views.get(i).rows()
                                            / (double) actual.get(i).rows());
                                  }
                                }
                                return Words.decimal(ratios.getMean(), 3)
                                    + " / "
                                    + Words.decimal(
                                        ratios.getStandardDeviation() / ratios.getMean(), 3);
                              }))
                  .toArray());
        }
      }
    }
    Benchmarks.print(
        "Nadeau and Teorey, Tables 5 and 7: mean / CV of estimate / actual, 5 trials", table);
  }

  private static void flajoletAndMartin() {
    Grid table = new Grid("Bitmaps", "Bias", "Standard error");
    for (int buckets : new int[] {16, 64, 256, 1024}) {
      DescriptiveStatistics ratios =
          ratios(Estimators.PCSA, buckets, 2000, seed -> buckets * (200L + seed / 10));
      table.add(
          buckets,
          Words.decimal(ratios.getMean(), 4),
          Words.percent(ratios.getStandardDeviation()));
    }
    Benchmarks.print(
        "Flajolet and Martin, Table 2: 2,000 trials of 200 to 400 groups a bitmap", table);
  }

  private static DescriptiveStatistics ratios(
      Estimator estimator, int buckets, int trials, IntToLongFunction groups) {
    DescriptiveStatistics ratios = new DescriptiveStatistics();
    Parallel.map(
            trials,
            seed ->
                Benchmarks.sketchDistinct(estimator, buckets, seed, groups.applyAsLong(seed))
                    / (double) groups.applyAsLong(seed))
        .forEach(ratios::addValue);
    return ratios;
  }

  private static void shukla() {
    Grid table =
        new Grid(
            "Schema", "Zipf", "Cube rows", "cardenas", "linear, 1,000 rows", "pcsa, 64 bitmaps");
    for (int schema = 1; schema <= 3; schema++) {
      for (String zipf : List.of("0", "0.5", "1")) {
        try (Advisor advisor = open("shukla-" + schema + ",zipf=" + zipf)) {
          Function<String, Long> size =
              name ->
                  advisor
                      .estimate(
                          Sizing.defaults().withEstimator(name).withSample("1000").withBuckets(64))
                      .total()
                      .rows();
          long actual = size.apply("exact");
          table.add(
              Stream.concat(
                      Stream.of(schema, zipf, actual),
                      Stream.of("cardenas", "linear", "pcsa")
                          .map(
                              name ->
                                  Words.decimal((double) size.apply(name) / (double) actual, 2)))
                  .toArray());
        }
      }
    }
    Benchmarks.print("Shukla and others: the whole cube's estimate / actual", table);
  }

  private static void aouicheAndLemire() {
    Grid table = new Grid("Estimator", "View rows", "64", "128", "256");
    for (String name : List.of("pcsa", "gibbons-tirthapura")) {
      for (long groups : new long[] {1_000_000, 2_000_000, 4_000_000, 6_000_000}) {
        table.add(
            Stream.concat(
                    Stream.of(name, groups),
                    Stream.of(64, 128, 256)
                        .map(
                            buckets ->
                                Words.percent(
                                    Math.sqrt(
                                        Arrays.stream(
                                                ratios(
                                                        Estimators.named(name),
                                                        buckets,
                                                        40,
                                                        seed -> groups)
                                                    .getValues())
                                            .map(ratio -> (ratio - 1) * (ratio - 1))
                                            .average()
                                            .orElseThrow()))))
                .toArray());
      }
    }
    Benchmarks.print("Aouiche and Lemire, Table 2: standard error by buckets, 40 trials", table);
  }
}
