package dev.viewsmith.summaries.histogram;

import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A way to choose which bucket to split next, and where. With many axes, the best cut of any axis
 * is taken.
 */
public enum Rule {
  /** Halves the longest side. */
  EQUI_WIDTH,
  /** Halves the largest total. */
  EQUI_DEPTH,
  /** Cuts at the largest step between neighbouring slices. */
  MAXDIFF,
  /**
   * Takes the cut that lowers the squared error of areas the most. On ranks, an area is a
   * frequency.
   */
  V_OPTIMAL,
  /**
   * Takes the bucket with the most relative error, and cuts it as V-Optimal does, with errors made
   * relative.
   */
  RELATIVE;

  /** A cut below which a rank goes to the left, and how urgent it is. */
  record Cut(int axis, int rank, double urgency) {}

  /** Running sums over the slices of a bucket along one axis. */
  private static final class Slices {
    final double[] sum;
    final double[] mass;
    final double[] weight;
    final double[] weighted;

    Slices(Cells cells, int[] members, Bucket bucket, int axis) {
      sum = new double[bucket.extent(axis) + 1];
      mass = new double[sum.length];
      weight = new double[sum.length];
      weighted = new double[sum.length];
      for (int cell : members) {
        int slice = cells.ranks()[axis][cell] - bucket.low()[axis] + 1;
        double value = cells.values()[cell];
        double share = 1 / (Cells.scale(value) * Cells.scale(value));
        sum[slice] += value;
        mass[slice] += Math.abs(value);
        weight[slice] += share;
        weighted[slice] += share * value;
      }
      for (double[] running : List.of(sum, mass, weight, weighted)) {
        for (int i = 1; i < running.length; i++) {
          running[i] += running[i - 1];
        }
      }
    }

    /** Returns the weighted squared error of slices that share one mean, less a constant. */
    double relativeError(int from, int to, double cellsPerSlice) {
      double mean = (sum[to] - sum[from]) / (cellsPerSlice * (to - from));
      return mean * (mean * (weight[to] - weight[from]) - 2 * (weighted[to] - weighted[from]));
    }
  }

  /** Returns the cut of a bucket that is not yet exact. */
  Cut cut(Cells cells, int[] members, Bucket bucket) {
    Cut best = new Cut(-1, 0, Double.NEGATIVE_INFINITY);
    for (int axis = 0; axis < bucket.low().length; axis++) {
      int extent = bucket.extent(axis);
      Slices slices = new Slices(cells, members, bucket, axis);
      for (int left = 1; left < extent; left++) {
        double merit = merit(slices, left, extent, bucket.cells() / extent);
        if (merit > best.urgency()) {
          best = new Cut(axis, bucket.low()[axis] + left, merit);
        }
      }
    }
    double mean = bucket.mean();
    return new Cut(
        best.axis(),
        best.rank(),
        switch (this) {
          case EQUI_DEPTH ->
              Arrays.stream(members).mapToDouble(cell -> Math.abs(cells.values()[cell])).sum();
          case RELATIVE ->
              Arrays.stream(members)
                  .mapToDouble(
                      cell ->
                          Math.abs(cells.values()[cell] - mean) / Cells.scale(cells.values()[cell]))
                  .sum();
          default -> best.urgency();
        });
  }

  private double merit(Slices slices, int left, int extent, double cellsPerSlice) {
    double[] sum = slices.sum;
    return switch (this) {
      case EQUI_WIDTH -> Math.min(left, extent - left);
      case EQUI_DEPTH -> Math.min(slices.mass[left], slices.mass[extent] - slices.mass[left]);
      case MAXDIFF -> Math.abs(sum[left + 1] - 2 * sum[left] + sum[left - 1]);
      case V_OPTIMAL ->
          Math.pow(sum[left] / left - (sum[extent] - sum[left]) / (extent - left), 2)
              * left
              * (extent - left)
              / extent
              / cellsPerSlice;
      case RELATIVE ->
          -slices.relativeError(0, left, cellsPerSlice)
              - slices.relativeError(left, extent, cellsPerSlice);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
