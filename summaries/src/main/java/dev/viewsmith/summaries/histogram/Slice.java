package dev.viewsmith.summaries.histogram;

import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A coarser view as a histogram on a finer one shows it, kept up to date as buckets come and go.
 */
final class Slice {
  private final Cells target;
  private final int[] sources;

  /**
   * For each of the target's axes and ranks, the histogram's ranks that roll up to it, in order.
   */
  private final int[][][] within;

  private final double[] approximate;
  private double error;

  Slice(Cells source, Cells target) {
    this.target = target;
    sources = target.axes().stream().mapToInt(source::source).toArray();
    within = new int[sources.length][][];
    for (int axis = 0; axis < sources.length; axis++) {
      int[] ranks = source.axes().get(sources[axis]).ranksOn(target.axes().get(axis));
      Map<Integer, List<Integer>> groups =
          IntStream.range(0, ranks.length)
              .boxed()
              .collect(
                  Collectors.groupingBy(rank -> ranks[rank], TreeMap::new, Collectors.toList()));
      within[axis] =
          groups.values().stream()
              .map(group -> group.stream().mapToInt(rank -> rank).toArray())
              .toArray(int[][]::new);
    }
    approximate = new double[target.size()];
    error = Arrays.stream(target.values()).map(value -> Math.abs(value) / Cells.scale(value)).sum();
  }

  int[] allCells() {
    return IntStream.range(0, target.size()).toArray();
  }

  /** Adds a bucket, or with a sign of -1 takes it out. Returns which of some cells it touches. */
  int[] add(Bucket bucket, int sign, int[] cells) {
    double share = sign * bucket.total();
    for (int source : sources) {
      share /= bucket.extent(source);
    }
    int[] touched = new int[cells.length];
    int count = 0;
    for (int cell : cells) {
      double covered = 1;
      for (int axis = 0; axis < sources.length && covered > 0; axis++) {
        covered *=
            count(
                within[axis][target.ranks()[axis][cell]],
                bucket.low()[sources[axis]],
                bucket.high()[sources[axis]]);
      }
      if (covered > 0) {
        double actual = target.values()[cell];
        double before = Math.abs(approximate[cell] - actual);
        approximate[cell] += share * covered;
        error += (Math.abs(approximate[cell] - actual) - before) / Cells.scale(actual);
        touched[count++] = cell;
      }
    }
    return Arrays.copyOf(touched, count);
  }

  private static int count(int[] ranks, int low, int high) {
    if (ranks.length == 1) {
      return ranks[0] >= low && ranks[0] <= high ? 1 : 0;
    }
    return below(ranks, high + 1) - below(ranks, low);
  }

  private static int below(int[] ranks, int rank) {
    int found = Arrays.binarySearch(ranks, rank);
    return found >= 0 ? found : -found - 1;
  }

  /** Returns the mean relative error of the view's cells (Definition 2). */
  double error() {
    return Math.max(0, error) / target.size();
  }
}
