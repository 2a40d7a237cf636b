package dev.viewsmith.estimators.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.MadeFacts;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.Progress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
  @Property(tries = 20, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void frequenciesAreThoseOfAPlainGroupBy(@ForAll long seed) {
    int rows = 1 + new Random(seed).nextInt(3000);
    MadeFacts made = MadeFacts.random(seed, rows);
    List<View> views = Lattice.list(made.levels());
    List<Frequencies> found =
        made.facts()
            .sample(rows, seed, Progress.NONE)
            .frequencies(views, made.levels(), Progress.NONE);
    for (int i = 0; i < views.size(); i++) {
      List<Long> groups = List.copyOf(made.groups(views.get(i)));
      Frequencies seen = found.get(i);
      assertEquals(
          List.of(
              groups.size(),
              Collections.frequency(groups, 1L),
              Collections.frequency(groups, 2L),
              Collections.frequency(groups, 3L),
              Collections.max(groups).intValue()),
          List.of(seen.distinct(), seen.once(), seen.twice(), seen.thrice(), seen.most()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 50})
  void everyRowIsEquallyLikely(int rows) {
    int[] drawn = new int[100];
    for (int seed = 0; seed < 20_000; seed++) {
      long[] positions = Sample.positions(rows, 100, seed);
      assertEquals(rows, Arrays.stream(positions).distinct().count());
      Arrays.stream(positions).forEach(position -> drawn[(int) position]++);
    }
    Arrays.stream(drawn)
        .forEach(times -> assertEquals(200 * rows, times, 4.5 * Math.sqrt(200 * rows)));
  }

  @Test
  void pmaGivesTheUniformRowOfItsPapersTable7() {
    Random random = new Random(1);
    int[][] counts = {{500, 50, 5}, {1000, 200, 50}, {2000, 1000, 200}};
    int[][] values = new int[9][];
    for (int i = 0; i < 9; i++) {
      int level = i;
      values[i] =
          MadeFacts.column(
              1_000_000,
              row ->
                  level % 3 == 0
                      ? random.nextInt(counts[level / 3][0])
                      : values[level - 1][row] % counts[level / 3][level % 3]);
    }
    Levels levels =
        new Levels(
            Stream.of("a", "b", "c")
                .map(d -> Dimension.ofColumns(d, d + 0, d + 1, d + 2))
                .toList());
    Sizer sizer = new MadeFacts(levels, values).sizer();
    List<View> views = Lattice.list(levels).subList(0, 63);
    List<Long> actual = sizer.count(views, Progress.NONE);
    Map.of(300, 0.958, 1000, 0.929, 3000, 0.914, 10_000, 0.913)
        .forEach(
            (rows, paper) -> {
              SummaryStatistics ratios = new SummaryStatistics();
              for (int seed = 0; seed < 5; seed++) {
                List<Size> sizes =
                    sizer.sizes(
                        Estimators.PMA, views, new Sizer.Settings(rows, 16, seed), Progress.NONE);
                for (int i = 0; i < views.size(); i++) {
                  ratios.addValue((double) sizes.get(i).rows() / actual.get(i));
                }
              }
              assertEquals(paper, ratios.getMean(), 0.025);
              assertEquals(0.075, ratios.getStandardDeviation() / ratios.getMean(), 0.03);
            });
  }

  @Test
  void theMultifractalExampleComesTo2170() {
    assertEquals(2.170, Multifractal.expected(3, 0.9, 5), 0.0005);
  }

  @ParameterizedTest
  @CsvSource({"linear, 7000", "gee, 520", "simple, 5017.9", "cardenas, 95021"})
  void simpleFormulasGiveTheirWorkedValues(String name, double groups) {
    SampleProfile view =
        new SampleProfile(
            100,
            10_000,
            name.equals("simple") ? 6e6 : 1e5,
            1,
            new Frequencies(70, 50, 10, 10, 3, 41));
    SampleProfile more = new SampleProfile(100, 300_000, 1e5, 1, view.seen());
    assertEquals(
        groups,
        ((Estimator.Sampling) Estimators.named(name))
            .formula()
            .applyAsDouble(name.equals("cardenas") ? more : view),
        groups / 500);
  }

  static List<String> estimators() {
    return Estimators.ALL.stream()
        .filter(Estimator.Sampling.class::isInstance)
        .map(Estimator::name)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void intervalsHoldTheTruthOnSkewedData(String name) {
    SummaryStatistics held = new SummaryStatistics();
    for (int seed = 0; seed < 15; seed++) {
      MadeFacts made = MadeFacts.random(seed, 30_000);
      Sizer sizer = made.sizer();
      List<View> views = Lattice.list(made.levels());
      List<Long> actual = sizer.count(views, Progress.NONE);
      List<Size> sizes =
          sizer.sizes(
              Estimators.named(name),
              views,
              new Sizer.Settings(1 << seed, 16, seed),
              Progress.NONE);
      for (int i = 0; i < views.size(); i++) {
        Size size = sizes.get(i);
        assertTrue(
            1 <= size.low()
                && size.low() <= size.rows()
                && size.rows() <= size.high()
                && size.high() <= 30_000,
            size.toString());
        assertTrue(size.basis() == Basis.SAMPLED || size.rows() == actual.get(i));
        held.addValue(size.low() <= actual.get(i) && actual.get(i) <= size.high() ? 1 : 0);
      }
    }
    assertTrue(held.getMean() >= 0.95, "held " + held.getMean());
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void hugeDomainsGiveFiniteEstimates(String name) {
    for (double possible : new double[] {1e6, 1e19, SampleProfile.MOST_POSSIBLE}) {
      for (Frequencies seen :
          List.of(
              new Frequencies(1000, 1000, 0, 0, 1, 500),
              new Frequencies(999, 998, 1, 0, 2, 499.75),
              new Frequencies(2, 1, 0, 0, 999, 1.5),
              new Frequencies(1, 0, 0, 0, 1000, 1))) {
        double estimate =
            ((Estimator.Sampling) Estimators.named(name))
                .formula()
                .applyAsDouble(new SampleProfile(1000, 10_000_000_000L, possible, 2, seen));
        assertTrue(Double.isFinite(estimate) && estimate >= 0.99, estimate + " for " + seen);
      }
    }
  }
}
