package dev.viewsmith.estimators.scan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.MadeFacts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PcsaTest {
  private static long finest(MadeFacts made, long seed) {
    return made.sizer()
        .sizes(
            Estimators.PCSA,
            List.of(made.levels().finest()),
            new Sizer.Settings(1, 4096, seed),
            Progress.NONE)
        .get(0)
        .rows();
  }

  @ParameterizedTest
  @CsvSource({"16, 0.196", "64, 0.097", "256, 0.048", "1024, 0.024"})
  void theErrorIsWithinFlajoletAndMartinsTable2(int buckets, double paper) {
    double squares = 0;
    for (int seed = 0; seed < 200; seed++) {
      long groups = buckets * (40L + seed / 4);
      squares +=
          Math.pow(
              SketchContractTest.sketch("pcsa", buckets, seed, LongStream.range(0, groups))
                          .estimate()
                          .value()
                      / (double) groups
                  - 1,
              2);
    }
    assertEquals(0.9, Math.sqrt(squares / 200) / paper, 0.17);
  }

  @Test
  void swappedValuesAreDifferentGroups() {
    assertEquals(
        4, finest(MadeFacts.flat(new int[] {1, 2, 1, 2, 1}, new int[] {2, 1, 1, 2, 2}), 1));
  }

  @Test
  void manyTwoValuedColumnsAreCountedWell() {
    int[][] bits = new int[15][];
    Arrays.setAll(bits, bit -> MadeFacts.column(1 << 16, row -> row >> bit & 1));
    for (int seed = 0; seed < 20; seed++) {
      assertEquals(1 << 15, (double) finest(MadeFacts.flat(bits), seed), 0.05 * (1 << 15));
    }
  }

  @Test
  void neverMoreGroupsThanRows() {
    for (int seed = 0; seed < 20; seed++) {
      assertTrue(finest(MadeFacts.flat(MadeFacts.column(500, row -> row)), seed) <= 500);
    }
  }

  @Test
  void aViewsSketchDependsOnNeitherThreadsNorOtherViews() {
    MadeFacts made = MadeFacts.random(3, 150_000);
    List<View> views = Lattice.list(made.levels());
    List<Sketch> together =
        made.facts().sketch(ScanJob.of(made.levels(), views, Pcsa::new, 64, 1), Progress.NONE);
    for (int i = 0; i < views.size(); i++) {
      Scan alone =
          new Scan(ScanJob.of(made.levels(), views.subList(i, i + 1), Pcsa::new, 64, 1), false);
      for (int start = 0; start < 150_000; start += 1000) {
        int first = start;
        alone.add(
            1000,
            (level, buffer) ->
                IntStream.range(first, first + 1000)
                    .mapToLong(row -> ValueHash.of((long) made.values()[level][row]))
                    .toArray());
      }
      assertArrayEquals(
          ((Pcsa) together.get(i)).bitmaps(), ((Pcsa) alone.sketches().get(0)).bitmaps());
    }
  }

  @Test
  void aValueHashesAlikeInEveryType() {
    assertEquals(
        1,
        Stream.of(3, 3L, (short) 3, 3.0, 3f, new BigDecimal("3.00"), BigInteger.valueOf(3))
            .map(ValueHash::ofObject)
            .distinct()
            .count());
    assertEquals(ValueHash.ofObject(1.1), ValueHash.ofObject(new BigDecimal("1.10")));
    assertEquals(ValueHash.ofObject(0.0), ValueHash.ofObject(-0.0));
    assertEquals(
        ValueHash.ofObject(LocalDate.of(2024, 1, 2)),
        ValueHash.ofObject(Instant.parse("2024-01-02T00:00:00Z")));
    assertEquals(4, Stream.of(null, "", "3", 3).map(ValueHash::ofObject).distinct().count());
  }
}
