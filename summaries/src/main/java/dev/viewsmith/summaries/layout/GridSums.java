package dev.viewsmith.summaries.layout;

import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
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

    private static int box(int extent) {
      return (int) Math.ceil(Math.sqrt(extent));
    }

    /**
     * Returns the next position whose value includes the cell that this one does, or one past the
     * end.
     */
    int next(int position, int extent) {
      if (this != RELATIVE_PREFIX) {
        return this == ARRAY ? extent : position + 1;
      }
      int box = box(extent);
      return position % box != 0 ? position + 1 : position + box;
    }

    int start(int position, int extent) {
      int box = box(extent);
      return this == ARRAY
          ? position
          : this == PREFIX || position % box == 0 ? 0 : position - position % box + 1;
    }
  }

  private final Method method;
  private final int[] extents;
  private final int[][] starts;
  private final double[] stored;

  /** The first few entries of each row are the positions to visit along one axis. */
  private final int[][] positions;

  private final int[] counts;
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
    positions = Arrays.stream(extents).mapToObj(int[]::new).toArray(int[][]::new);
    counts = new int[extents.length];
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

  /** Adds an amount to the values at every combination of the positions, and returns their sum. */
  private double visit(int axis, int index, double amount) {
    if (axis == positions.length) {
      touched++;
      stored[index] += amount;
      return stored[index];
    }
    double sum = 0;
    for (int i = 0; i < counts[axis]; i++) {
      sum += visit(axis + 1, index * extents[axis] + positions[axis][i], amount);
    }
    return sum;
  }

  @Override
  public void add(int[] cell, double amount) {
    for (int axis = 0; axis < cell.length; axis++) {
      counts[axis] = 0;
      for (int position = cell[axis];
          position < extents[axis];
          position = method.next(position, extents[axis])) {
        positions[axis][counts[axis]++] = position;
      }
    }
    visit(0, 0, amount);
  }

  @Override
  public double sum(int[] low, int[] high) {
    int[] origin = new int[low.length];
    return method == Method.ARRAY
        ? sumBack(low, high)
        : RangeSums.byCorners(low, high, origin, end -> sumBack(origin, end));
  }

  /**
   * Sums a box by stepping back from its end, each time to just before where a stored value starts.
   */
  private double sumBack(int[] low, int[] end) {
    for (int axis = 0; axis < end.length; axis++) {
      counts[axis] = 0;
      for (int position = end[axis]; position >= low[axis]; position = starts[axis][position] - 1) {
        positions[axis][counts[axis]++] = position;
      }
    }
    return visit(0, 0, 0);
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
