package dev.viewsmith.summaries.layout;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.MadeCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RangeSumsTest {
  private static List<RangeSums> all(Cells cells) {
    int[] extents = cells.axes().stream().mapToInt(Axis::size).toArray();
    List<RangeSums> sparse =
        List.of(
            new DynamicDataCube(extents.length, 1),
            new CubeForest(
                ForestTemplate.of(
                    MadeCells.levels(extents.length),
                    Lattice.list(MadeCells.levels(extents.length))),
                extents));
    sparse.forEach(
        sums ->
            IntStream.range(0, cells.size())
                .forEach(cell -> sums.add(cells.point(cell), cells.values()[cell])));
    return Stream.concat(
            Arrays.stream(GridSums.Method.values()).map(method -> new GridSums(method, cells)),
            sparse.stream())
        .toList();
  }

  @Test
  void theArticlesArraySumsTo142() {
    String digits =
        "351224633 732687124 242333457 321535282 421334713 233618511 452719334 242231913 543132196"
            .replace(" ", "");
    Cells cells =
        Cells.of(
            MadeCells.levels(2),
            View.of(0, 1),
            IntStream.range(0, 81)
                .<List<Object>>mapToObj(i -> List.of(i / 9, i % 9, digits.charAt(i) - '0'))
                .toList());
    all(cells).forEach(sums -> assertEquals(142, sums.sum(new int[] {0, 0}, new int[] {4, 7})));
  }

  @Property(tries = 40, seed = "1")
  void randomUpdatesAndRangesAgreeWithAPlainList(@ForAll long seed) {
    Random random = new Random(seed);
    Cells cells = MadeCells.random(seed, 0.6, random.ints(1 + random.nextInt(4), 1, 8).toArray());
    List<double[]> plain = new ArrayList<>(cells.rows());
    List<RangeSums> structures = all(cells);
    Supplier<int[]> anywhere =
        () -> cells.axes().stream().mapToInt(axis -> random.nextInt(axis.size())).toArray();
    for (int step = 0; step < 30; step++) {
      int[] a = anywhere.get();
      int[] b = anywhere.get();
      double amount = random.nextInt(19) - 9;
      plain.add(
          DoubleStream.concat(Arrays.stream(a).asDoubleStream(), DoubleStream.of(amount))
              .toArray());
      structures.forEach(sums -> sums.add(a, amount));
      int[] low = IntStream.range(0, a.length).map(axis -> Math.min(a[axis], b[axis])).toArray();
      int[] high = IntStream.range(0, a.length).map(axis -> Math.max(a[axis], b[axis])).toArray();
      double expected =
          plain.stream()
              .filter(
                  row ->
                      IntStream.range(0, a.length)
                          .allMatch(axis -> low[axis] <= row[axis] && row[axis] <= high[axis]))
              .mapToDouble(row -> row[a.length])
              .sum();
      structures.forEach(sums -> assertEquals(expected, sums.sum(low, high), sums.toString()));
    }
  }

  @Test
  void theValuesTouchedAreWithinTheArticlesBounds() {
    List<RangeSums> structures = all(MadeCells.random(1, 1, 64, 64)).subList(0, 4);
    long[] query = new long[4];
    long[] update = new long[4];
    for (int step = 0; step < 400; step++) {
      int[] cell = {1 + step / 20, 1 + step % 20};
      for (int i = 0; i < 4; i++) {
        long before = structures.get(i).touched();
        structures.get(i).add(cell, 1);
        update[i] = Math.max(update[i], structures.get(i).touched() - before);
        before = structures.get(i).touched();
        structures.get(i).sum(cell, new int[] {62, 62});
        query[i] = Math.max(query[i], structures.get(i).touched() - before);
      }
    }
    assertArrayEquals(new long[] {1, 63 * 63, (8 + 8 - 2) * (8 + 8 - 2)}, Arrays.copyOf(update, 3));
    assertArrayEquals(new long[] {62 * 62, 4, 16}, Arrays.copyOf(query, 3));
    assertTrue(update[3] <= 2 * 6 * 6 && query[3] <= 4 * 6 * 6, update[3] + " and " + query[3]);
  }

  @Test
  void theDynamicCubeGrowsEveryWayAndSkipsEmptySpace() {
    DynamicDataCube cube = new DynamicDataCube(2, 1);
    cube.add(new int[] {1_000_000, -5}, 3);
    cube.add(new int[] {-1_000_000, 7}, 4);
    assertEquals(
        List.of(7.0, 4.0),
        List.of(
            cube.sum(new int[] {-9_000_000, -9}, new int[] {9_000_000, 9}),
            cube.sum(new int[] {-1_000_000, 0}, new int[] {0, 7})));
    assertTrue(cube.bytes() < 200_000);
  }

  @Test
  void aForestsSpinesFollowTheHierarchiesAndABatchWritesEachKeyOnce() {
    Levels levels =
        new Levels(
            List.of(Dimension.ofColumns("t", "day", "month"), Dimension.ofColumns("s", "store")));
    ForestTemplate template =
        ForestTemplate.of(
            levels,
            Stream.of("month", "day,store", "day", "store")
                .map(names -> levels.view(List.of(names.split(",", -1))))
                .toList());
    assertEquals(List.of(List.of(1, 0, 2), List.of(2)), template.spines(new double[] {1, 1, 1, 2}));
    CubeForest forest = new CubeForest(template, new int[] {30, 12, 5});
    forest.addAll(
        IntStream.range(0, 100)
            .mapToObj(i -> new CubeForest.Update(new int[] {i % 2, 3, 4}, 1))
            .toList());
    assertEquals(1 + 1 + 2 + 2 + 1, forest.touched());
    assertEquals(50, forest.sum(new int[] {1, 3, 0}, new int[] {1, 3, 4}));
  }

  @Test
  void whatWouldNotFitIsLeftOutWithItsReason() {
    assertTrue(
        new LayoutTrial(MadeCells.random(1, 1, 30, 30), List.of(List.of(0, 1)), 1000)
            .run(Progress.NONE).stream()
                .allMatch(outcome -> outcome.leftOut().contains("room for")));
  }
}
