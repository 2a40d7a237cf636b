package dev.viewsmith.summaries.histogram;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.MadeCells;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistogramTest {
  @Test
  void thePapersExample1HasItsFrequencies() {
    Cells cells =
        Cells.of(
            MadeCells.levels(1),
            View.of(0),
            List.of(
                List.of(10, 100),
                List.of(60, 200),
                List.of(70, 600),
                List.of(80, 200),
                List.of(85, 80),
                List.of(100, 200)));
    List<Bucket> buckets =
        Stream.of(new int[] {0}, new int[] {1, 2}, new int[] {3, 4, 5})
            .map(members -> Bucket.around(cells, members))
            .toList();
    assertEquals(List.of(100.0, 400.0, 160.0), buckets.stream().map(Bucket::mean).toList());
    assertEquals(List.of(0.0, 200.0, 80.0), buckets.stream().map(Bucket::doubt).toList());
  }

  @ParameterizedTest
  @CsvSource({"EQUI_WIDTH, 4", "EQUI_DEPTH, 6", "MAXDIFF, 7", "V_OPTIMAL, 5", "RELATIVE, 2"})
  void eachRuleMakesItsOwnFirstCut(Rule rule, int rank) {
    int[] values = {1, 1, 10, 10, 10, 50, 70, 20};
    Histogram histogram =
        new Histogram(
            Cells.of(
                MadeCells.levels(1),
                View.of(0),
                IntStream.range(0, 8).<List<Object>>mapToObj(i -> List.of(i, values[i])).toList()),
            rule,
            List.of());
    histogram.split();
    assertEquals(rank, histogram.buckets().get(1).low()[0]);
  }

  @Property(tries = 40, seed = "1")
  void runningErrorsAreThoseOfTheExpandedHistogram(@ForAll long seed, @ForAll Rule rule) {
    Cells cells = MadeCells.random(seed, 0.7, 6, 5, 3);
    Cells coarse = cells.rollUp(View.of(0, 2));
    Histogram histogram = new Histogram(cells, rule, List.of(coarse, cells));
    do {
      double error =
          IntStream.range(0, coarse.size())
              .mapToDouble(
                  cell ->
                      Math.abs(
                              coarse.values()[cell]
                                  - histogram.buckets().stream()
                                      .filter(
                                          box ->
                                              box.low()[0] <= coarse.ranks()[0][cell]
                                                  && coarse.ranks()[0][cell] <= box.high()[0]
                                                  && box.low()[2] <= coarse.ranks()[1][cell]
                                                  && coarse.ranks()[1][cell] <= box.high()[2])
                                      .mapToDouble(box -> box.mean() * box.extent(1))
                                      .sum())
                          / Cells.scale(coarse.values()[cell]))
              .average()
              .orElseThrow();
      assertEquals(error, histogram.error(0), 1e-9);
    } while (histogram.split());
    assertEquals(0, histogram.error(1), 1e-9);
  }

  @Property(tries = 40, seed = "2")
  void theGreedyIsNearExhaustiveSetCover(@ForAll long seed) {
    Cells cells = MadeCells.random(seed, 0.9, 9, 7, 4);
    List<View> views = Lattice.list(MadeCells.levels(3));
    List<SetCover.Source> sources =
        views.stream()
            .map(
                view ->
                    Configuration.weigh(
                        cells.rollUp(view),
                        Rule.V_OPTIMAL,
                        views.stream().filter(view::answers).map(cells::rollUp).toList(),
                        0.15,
                        Progress.NONE))
            .toList();
    Map<SetCover.Source, Set<View>> greedy = SetCover.cover(sources, Set.copyOf(views));
    assertEquals(views, greedy.values().stream().flatMap(Set::stream).sorted().toList());
    long least = least(sources, views, 0, new HashMap<>());
    assertTrue(
        least <= SetCover.cost(greedy) && SetCover.cost(greedy) <= 1.25 * (double) least,
        SetCover.cost(greedy) + " against " + least);
  }

  /** Tries every way of giving each view a source. */
  private static long least(
      List<SetCover.Source> sources, List<View> views, int next, Map<View, Set<View>> served) {
    if (next == views.size()) {
      return sources.stream()
          .mapToLong(source -> source.cost(served.getOrDefault(source.view(), Set.of())))
          .sum();
    }
    long least = Long.MAX_VALUE;
    for (View source : views.stream().filter(view -> view.answers(views.get(next))).toList()) {
      served.computeIfAbsent(source, unused -> new HashSet<>()).add(views.get(next));
      least = Math.min(least, least(sources, views, next + 1, served));
      served.get(source).remove(views.get(next));
    }
    return least;
  }
}
