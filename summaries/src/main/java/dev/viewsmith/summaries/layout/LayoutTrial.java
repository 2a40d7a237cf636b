package dev.viewsmith.summaries.layout;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds each structure on a view's cells, and times range queries and updates on it. */
public final class LayoutTrial {
  /** A round runs one kind of operation this often, or for this long if that comes first. */
  private static final int OPERATIONS = 2000;

  private static final long NANOS = 40_000_000;

  /** The quickest round counts, since the first ones run before the code is compiled. */
  private static final int MOST_ROUNDS = 50;

  /** A query's corners, and a box's children, double with each axis. */
  private static final int MOST_AXES = 16;

  /** What one structure took for one operation, or the reason why it was not built. */
  public record Outcome(
      String layout,
      @Nullable String leftOut,
      long bytes,
      double queryNanos,
      double updateNanos,
      double queryCells,
      double updateCells) {}

  private final Cells cells;
  private final List<List<Integer>> queries;
  private final int[] extents;
  private final long memory;

  /** Takes the axes that each kind of query limits, and the memory that a structure may take. */
  public LayoutTrial(Cells cells, List<List<Integer>> queries, long memory) {
    this.cells = cells;
    this.queries = queries;
    this.memory = memory;
    extents = cells.axes().stream().mapToInt(Axis::size).toArray();
  }

  public List<Outcome> run(Progress progress) {
    double grid = Double.BYTES * Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b);
    int side = Arrays.stream(extents).max().orElse(1);
    ForestTemplate template = new ForestTemplate(queries);
    double boxes =
        extents.length > 5
            ? Double.POSITIVE_INFINITY
            : DynamicDataCube.mostBoxes(
                extents.length,
                32 - Integer.numberOfLeadingZeros(Math.max(1, side - 1)),
                cells.size());
    return List.of(
        measure("array", grid, progress, () -> new GridSums(GridSums.Method.ARRAY, cells)),
        measure("prefix-sum", grid, progress, () -> new GridSums(GridSums.Method.PREFIX, cells)),
        measure(
            "relative-prefix-sum",
            grid,
            progress,
            () -> new GridSums(GridSums.Method.RELATIVE_PREFIX, cells)),
        measure(
            "dynamic-data-cube",
            boxes * DynamicDataCube.BYTES_PER_BOX,
            progress,
            () -> {
              RangeSums cube = new DynamicDataCube(extents.length, side);
              IntStream.range(0, cells.size())
                  .forEach(cell -> cube.add(cells.point(cell), cells.values()[cell]));
              return cube;
            }),
        measure(
            "cube-forest",
            new CubeForest(template, extents).mostKeys(cells.size()) * CubeForest.BYTES_PER_KEY,
            progress,
            () -> {
              CubeForest forest = new CubeForest(template, extents);
              forest.addAll(
                  IntStream.range(0, cells.size())
                      .mapToObj(
                          cell -> new CubeForest.Update(cells.point(cell), cells.values()[cell]))
                      .toList());
              return forest;
            }));
  }

  private Outcome measure(
      String layout, double mostBytes, Progress progress, Supplier<RangeSums> build) {
    Task.checkCancelled(progress);
    if (mostBytes > (double) memory || (extents.length > MOST_AXES && layout.endsWith("sum"))) {
      return new Outcome(
          layout,
          Double.isInfinite(mostBytes) || mostBytes <= (double) memory
              ? "its cost explodes with " + extents.length + " dimensions"
              : "it could take "
                  + Words.bytes(mostBytes)
                  + ", and there is room for "
                  + Words.bytes((double) memory),
          0,
          0,
          0,
          0,
          0);
    }
    RangeSums sums = build.get();
    double[] query =
        time(
            sums,
            random -> {
              int[] low = new int[extents.length];
              int[] high = Arrays.stream(extents).map(extent -> extent - 1).toArray();
              for (int axis : queries.get(random.nextInt(queries.size()))) {
                int[] ends = random.ints(2, 0, extents[axis]).sorted().toArray();
                low[axis] = ends[0];
                high[axis] = ends[1];
              }
              return () -> sums.sum(low, high);
            });
    double[] update =
        time(
            sums,
            random -> {
              int[] cell = cells.point(random.nextInt(cells.size()));
              return () -> sums.add(cell, 1);
            });
    return new Outcome(layout, null, sums.bytes(), query[0], update[0], query[1], update[1]);
  }

  /**
   * Returns the nanoseconds and the values touched for one operation. Every structure gets the same
   * ones.
   */
  private static double[] time(RangeSums sums, Function<SplittableRandom, Runnable> draw) {
    SplittableRandom random = new SplittableRandom(1);
    List<Runnable> operations =
        Stream.generate(() -> draw.apply(random)).limit(OPERATIONS).toList();
    double[] result = {Double.POSITIVE_INFINITY, 0};
    long begun = System.nanoTime();
    for (int round = 0;
        round < 2 || (round < MOST_ROUNDS && System.nanoTime() - begun < 2 * NANOS);
        round++) {
      long touched = sums.touched();
      long start = System.nanoTime();
      int done = 0;
      while (done < OPERATIONS
          && (done < 3 || Integer.bitCount(done) > 1 || System.nanoTime() - start < NANOS)) {
        operations.get(done++).run();
      }
      result[0] = Math.min(result[0], (double) (System.nanoTime() - start) / done);
      result[1] = (double) (sums.touched() - touched) / done;
    }
    return result;
  }
}
