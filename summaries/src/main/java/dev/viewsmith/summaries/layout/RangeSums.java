package dev.viewsmith.summaries.layout;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A cube of numbers in any number of dimensions, with range sums under updates (Geffner, Riedewald,
 * Agrawal and El Abbadi 1999).
 */
public interface RangeSums {
  void add(int[] cell, double amount);

  /** Returns the sum of a box, both corners included. */
  double sum(int[] low, int[] high);

  /** Returns how many stored values all operations so far have read or written. */
  long touched();

  long bytes();

  /**
   * Returns a box's sum from the sums of the boxes that start at the origin and end at its corners.
   */
  static double byCorners(int[] low, int[] high, int[] origin, ToDoubleFunction<int[]> prefix) {
    int[] open = IntStream.range(0, low.length).filter(axis -> low[axis] > origin[axis]).toArray();
    double sum = 0;
    for (long corner = 0; corner < 1L << open.length; corner++) {
      int[] end = high.clone();
      for (int i = 0; i < open.length; i++) {
        end[open[i]] = (corner >> i & 1) == 1 ? low[open[i]] - 1 : high[open[i]];
      }
      sum += (Long.bitCount(corner) % 2 == 0 ? 1 : -1) * prefix.applyAsDouble(end);
    }
    return sum;
  }
}
