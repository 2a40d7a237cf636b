package dev.viewsmith.summaries.layout;

import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The three dense methods. Along each axis, a stored value sums the cells from some start up to its
 * own, and the methods differ only in that start.
 */
public final class GridSums implements RangeSums {
  /** Where the stored value at a position starts summing. */
  public enum Method {
    /** At itself. An update touches one value, and a query every cell of its range. */
    ARRAY,
    /** At 0. A query touches 2^d values, and an update up to n^d. */
    PREFIX,
    /**
     * At 0 on the anchors of overlay boxes √n wide, and after the anchor within them. That holds
     * the article's overlay and relative prefix arrays in one. A query touches 4^d values, and an
     * update up to (2√n − 2)^d.
     */
    RELATIVE_PREFIX;

    int start(int position, int extent) {
      int box = (int) Math.ceil(Math.sqrt(extent));
      return this == ARRAY
          ? position
          : this == PREFIX || position % box == 0 ? 0 : position - position % box + 1;
    }
  }

  private final Method method;
  private final int[] extents;
  private final int[][] starts;
  private final double[] stored;
  private long touched;

  public GridSums(Method method, Cells cells) {
    this.method = method;
    extents = cells.axes().stream().mapToInt(Axis::size).toArray();
    starts =
        Arrays.stream(extents)
            .mapToObj(
                extent ->
                    IntStream.range(0, extent)
                        .map(position -> method.start(position, extent))
                        .toArray())
            .toArray(int[][]::new);
    stored = new double[Arrays.stream(extents).reduce(1, Math::multiplyExact)];
    for (int cell = 0; cell < cells.size(); cell++) {
      int index = 0;
      for (int axis = 0; axis < extents.length; axis++) {
        index = index * extents[axis] + cells.ranks()[axis][cell];
      }
      stored[index] = cells.values()[cell];
    }
    for (int axis = extents.length - 1, stride = 1;
        axis >= 0 && method != Method.ARRAY;
        stride *= extents[axis--]) {
      accumulate(axis, stride);
    }
  }

  private void accumulate(int axis, int stride) {
    double[] running = new double[extents[axis] + 1];
    for (int block = 0; block < stored.length; block += stride * extents[axis]) {
      for (int first = block; first < block + stride; first++) {
        for (int i = 0; i < extents[axis]; i++) {
          running[i + 1] = running[i] + stored[first + i * stride];
          stored[first + i * stride] = running[i + 1] - running[starts[axis][i]];
        }
      }
    }
  }

  /** Adds an amount to the values at every combination of some positions, and returns their sum. */
  private double visit(int[][] positions, int axis, int index, double amount) {
    if (axis == positions.length) {
      touched++;
      stored[index] += amount;
      return stored[index];
    }
    double sum = 0;
    for (int position : positions[axis]) {
      sum += visit(positions, axis + 1, index * extents[axis] + position, amount);
    }
    return sum;
  }

  private double visit(IntFunction<IntStream> positions, double amount) {
    return visit(
        IntStream.range(0, extents.length)
            .mapToObj(axis -> positions.apply(axis).toArray())
            .toArray(int[][]::new),
        0,
        0,
        amount);
  }

  @Override
  public void add(int[] cell, double amount) {
    visit(
        axis ->
            IntStream.range(cell[axis], method == Method.ARRAY ? cell[axis] + 1 : extents[axis])
                .filter(position -> starts[axis][position] <= cell[axis]),
        amount);
  }

  @Override
  public double sum(int[] low, int[] high) {
    return method == Method.ARRAY
        ? visit(axis -> IntStream.rangeClosed(low[axis], high[axis]), 0)
        : RangeSums.byCorners(
            low,
            high,
            new int[low.length],
            end ->
                visit(
                    axis ->
                        IntStream.iterate(
                            end[axis],
                            position -> position >= 0,
                            position -> starts[axis][position] - 1),
                    0));
  }

  @Override
  public long touched() {
    return touched;
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * stored.length;
  }
}
