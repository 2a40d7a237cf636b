package dev.viewsmith.summaries.quasicube;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A view in which every cell is within a relative error (Barbará and Wu 1999). It is cut into
 * chunks: dense ones are modelled, sparse ones keep their cells, and empty ones take no space.
 *
 * @param rows each a sparse cell's coordinates and value, or a longer row for a dense chunk
 */
public record QuasiCube(int axes, List<double[]> rows) {
  /** The answers that can be given, from the roughest to the one within the error. */
  public static final int STAGES = Chunk.STAGES;

  /** A box with a smaller share of its cells filled is sparse. */
  private static final double LEAST_DENSITY = 0.1;

  /** Fewer cells never pay for a model's own numbers, and more are always cut further. */
  private static final int FEWEST_CELLS = 8;

  private static final int MOST_CELLS = 4096;

  public static QuasiCube of(Cells cells, double error, Progress progress) {
    Task task =
        Task.start(progress, "Modelling " + Words.count(cells.size(), "cell"), cells.size());
    return new QuasiCube(
        cells.axes().size(),
        new Cutter(cells, error, task).best(IntStream.range(0, cells.size()).toArray()));
  }

  private static long numbers(List<double[]> rows) {
    return rows.stream().mapToLong(row -> row.length).sum();
  }

  private record Cutter(Cells cells, double error, Task task) {
    private IntSummaryStatistics range(int[] members, int axis) {
      return Arrays.stream(members).map(cell -> cells.ranks()[axis][cell]).summaryStatistics();
    }

    /**
     * Halves a box along the axis whose halves are smallest as they stand, and keeps the cut if it
     * pays in the end.
     */
    List<double[]> best(int[] members) {
      List<double[]> whole = uncut(members);
      List<List<int[]>> cuts =
          members.length < 2 * FEWEST_CELLS
              ? List.of()
              : IntStream.range(0, cells.axes().size())
                  .boxed()
                  .sorted(
                      Comparator.comparingInt(
                          axis -> range(members, axis).getMin() - range(members, axis).getMax()))
                  .map(axis -> halves(members, axis))
                  .filter(halves -> halves.get(1).length > 0)
                  .toList();
      if (cuts.isEmpty()) {
        task.advance(members.length);
        return whole;
      }
      List<int[]> halves =
          members.length > MOST_CELLS
              ? cuts.get(0)
              : cuts.stream()
                  .map(
                      cut ->
                          Map.entry(
                              cut, cut.stream().mapToLong(half -> numbers(uncut(half))).sum()))
                  .min(Map.Entry.comparingByValue())
                  .orElseThrow()
                  .getKey();
      List<double[]> cut = halves.stream().flatMap(half -> best(half).stream()).toList();
      return numbers(cut) < numbers(whole) ? cut : whole;
    }

    private List<int[]> halves(int[] members, int axis) {
      int middle = (range(members, axis).getMin() + range(members, axis).getMax()) / 2;
      return List.of(
          Arrays.stream(members).filter(cell -> cells.ranks()[axis][cell] <= middle).toArray(),
          Arrays.stream(members).filter(cell -> cells.ranks()[axis][cell] > middle).toArray());
    }

    private List<double[]> uncut(int[] members) {
      List<double[]> best = Arrays.stream(members).mapToObj(cells::row).toList();
      int[] low =
          IntStream.range(0, cells.axes().size())
              .map(axis -> range(members, axis).getMin())
              .toArray();
      int[] extents =
          IntStream.range(0, low.length)
              .map(axis -> range(members, axis).getMax() - low[axis] + 1)
              .toArray();
      if (members.length < FEWEST_CELLS
          || members.length > MOST_CELLS
          || members.length
              < LEAST_DENSITY
                  * Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b)) {
        return best;
      }
      double[] values = new double[Chunk.volume(extents)];
      BitSet present = new BitSet();
      for (int cell : members) {
        int position = 0;
        for (int axis = low.length - 1; axis >= 0; axis--) {
          position = position * extents[axis] + cells.ranks()[axis][cell] - low[axis];
        }
        present.set(position);
        values[position] = cells.values()[cell];
      }
      boolean positive = present.stream().allMatch(cell -> values[cell] > 0);
      for (boolean logarithmic : positive ? List.of(true, false) : List.of(false)) {
        List<double[]> modelled =
            List.of(Chunk.fit(low, extents, present, values, logarithmic, error).row());
        best = numbers(modelled) < numbers(best) ? modelled : best;
      }
      return best;
    }
  }

  private Stream<Chunk> chunks() {
    return rows.stream().filter(row -> row.length > axes + 1).map(row -> Chunk.read(row, axes));
  }

  /**
   * Returns each cell as its coordinates, its value at a stage, its doubt, its chunk and that
   * chunk's whole doubt and cap.
   */
  public List<double[]> expand(int stage) {
    return IntStream.range(0, rows.size())
        .boxed()
        .flatMap(
            i ->
                rows.get(i).length > axes + 1
                    ? Chunk.read(rows.get(i), axes).expand(stage, i + 1).stream()
                    : Stream.of(Arrays.copyOf(rows.get(i), axes + 5)))
        .toList();
  }

  public String description() {
    return Words.count(chunks().count(), "modelled chunk")
        + ", "
        + Words.number(chunks().mapToInt(chunk -> chunk.kept().size()).sum())
        + " kept and "
        + Words.count(rows.size() - chunks().count(), "sparse cell");
  }
}
