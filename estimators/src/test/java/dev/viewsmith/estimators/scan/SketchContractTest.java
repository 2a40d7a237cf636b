package dev.viewsmith.estimators.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.estimators.Estimate;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.MadeFacts;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scan estimator promises. */
class SketchContractTest {
  private static final int BUCKETS = 256;

  static List<String> sketches() {
    return Estimators.ALL.stream()
        .filter(Estimator.Scanning.class::isInstance)
        .map(Estimator::name)
        .toList();
  }

  /** Sketches rows whose two levels are the digits of the numbers given. */
  static Sketch sketch(String name, int buckets, long seed, LongStream numbers) {
    Levels levels = MadeFacts.flat(new int[0], new int[0]).levels();
    Scan scan =
        new Scan(
            ScanJob.of(
                levels,
                List.of(View.of(0, 1)),
                ((Estimator.Scanning) Estimators.named(name)).kind(),
                buckets,
                seed),
            false);
    long[] rows = numbers.toArray();
    for (int start = 0; start < rows.length; start += Scan.BATCH_ROWS) {
      int first = start;
      int count = Math.min(Scan.BATCH_ROWS, rows.length - start);
      scan.add(
          count,
          (level, buffer) -> {
            for (int i = 0; i < count; i++) {
              buffer[i] = ValueHash.of(level == 0 ? rows[first + i] % 100 : rows[first + i] / 100);
            }
            return buffer;
          });
    }
    return scan.sketches().get(0);
  }

  @ParameterizedTest
  @MethodSource("sketches")
  void errorsAreAsLargeAsTheIntervalsSayAndNoLarger(String name) {
    SummaryStatistics scores = new SummaryStatistics();
    for (int seed = 0; seed < 200; seed++) {
      int groups = 20_000 + 150 * seed;
      Estimate estimate = sketch(name, BUCKETS, seed, LongStream.range(0, groups)).estimate();
      double error = Math.log(estimate.high() / estimate.low()) / 2 / Estimate.Z95;
      assertTrue(error < 1.5 / Math.sqrt(BUCKETS));
      scores.addValue(Math.log(estimate.value() / groups) / error);
    }
    assertEquals(0, scores.getMean(), 0.25);
    assertEquals(1, scores.getStandardDeviation(), 0.15);
  }

  @ParameterizedTest
  @MethodSource("sketches")
  void intervalsHoldAtEverySize(String name) {
    int held = 0;
    int trials = 0;
    for (int groups = 0; groups <= 30 * BUCKETS; groups += 1 + groups / 50) {
      Estimate estimate = sketch(name, BUCKETS, groups, LongStream.range(0, groups)).estimate();
      held += Math.round(estimate.low()) <= groups && groups <= Math.round(estimate.high()) ? 1 : 0;
      trials++;
    }
    assertTrue(held >= 0.91 * trials, held + " of " + trials);
  }

  @ParameterizedTest
  @MethodSource("sketches")
  void duplicatesAndOrderChangeNothing(String name) {
    for (int groups : new int[] {7, 3000, 150_001}) {
      assertEquals(
          sketch(name, BUCKETS, 1, LongStream.range(0, groups)).estimate(),
          sketch(name, BUCKETS, 1, LongStream.range(0, 3L * groups).map(i -> i * 13 % groups))
              .estimate());
    }
  }

  @ParameterizedTest
  @MethodSource("sketches")
  void mergingEqualsOnePass(String name) {
    for (int groups : new int[] {9, 700, 200_000}) {
      Sketch merged = sketch(name, BUCKETS, 1, LongStream.range(0, groups / 9));
      merged.merge(sketch(name, BUCKETS, 1, LongStream.range(groups / 20, groups / 2)));
      merged.merge(sketch(name, BUCKETS, 1, LongStream.range(groups / 2, groups)));
      assertEquals(
          sketch(name, BUCKETS, 1, LongStream.range(0, groups)).estimate(), merged.estimate());
    }
  }
}
