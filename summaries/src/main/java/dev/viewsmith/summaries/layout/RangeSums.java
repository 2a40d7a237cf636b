package dev.viewsmith.summaries.layout;

import java.util.function.ToDoubleFunction;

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
   * It takes up to 30 axes.
   */
  static double byCorners(int[] low, int[] high, int[] origin, ToDoubleFunction<int[]> prefix) {
    int open = 0;
    for (int axis = 0; axis < low.length; axis++) {
      open |= low[axis] > origin[axis] ? 1 << axis : 0;
    }
    double sum = prefix.applyAsDouble(high);
    int[] end = new int[low.length];
    for (int corner = open; corner != 0; corner = (corner - 1) & open) {
      for (int axis = 0; axis < end.length; axis++) {
        end[axis] = (corner >> axis & 1) == 1 ? low[axis] - 1 : high[axis];
      }
      sum += (Integer.bitCount(corner) % 2 == 0 ? 1 : -1) * prefix.applyAsDouble(end);
    }
    return sum;
  }
}
