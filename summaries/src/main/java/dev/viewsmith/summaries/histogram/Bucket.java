package dev.viewsmith.summaries.histogram;

import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A box of ranks, whose total is taken to be spread evenly over all its cells. Every rank is a
 * value, so the uniform spread assumption invents and loses no value of an axis, and needs no
 * stored count.
 *
 * @param doubt the largest difference between any cell of the box and the mean, with empty cells as
 *     0
 */
public record Bucket(int[] low, int[] high, double total, double doubt) {
  /** Returns the smallest bucket around some cells. */
  static Bucket around(Cells cells, int[] members) {
    int[] low = new int[cells.ranks().length];
    int[] high = new int[low.length];
    for (int axis = 0; axis < low.length; axis++) {
      low[axis] = Integer.MAX_VALUE;
      for (int cell : members) {
        low[axis] = Math.min(low[axis], cells.ranks()[axis][cell]);
        high[axis] = Math.max(high[axis], cells.ranks()[axis][cell]);
      }
    }
    DoubleSummaryStatistics values =
        Arrays.stream(members).mapToDouble(cell -> cells.values()[cell]).summaryStatistics();
    Bucket box = new Bucket(low, high, values.getSum(), 0);
    double doubt = Math.max(values.getMax() - box.mean(), box.mean() - values.getMin());
    return new Bucket(
        low,
        high,
        values.getSum(),
        members.length < box.cells() ? Math.max(doubt, Math.abs(box.mean())) : doubt);
  }

  /** Returns how many numbers a bucket takes: two bounds for each axis, its total and its doubt. */
  static int numbers(int axes) {
    return 2 * axes + 2;
  }

  int extent(int axis) {
    return high[axis] - low[axis] + 1;
  }

  double cells() {
    double cells = 1;
    for (int axis = 0; axis < low.length; axis++) {
      cells *= extent(axis);
    }
    return cells;
  }

  double mean() {
    return total / cells();
  }

  /** Returns the low and high rank of each axis in turn, the total and the doubt. */
  public double[] row() {
    return DoubleStream.concat(
            IntStream.range(0, 2 * low.length).mapToDouble(i -> (i % 2 == 0 ? low : high)[i / 2]),
            DoubleStream.of(total, doubt))
        .toArray();
  }
}
