package dev.viewsmith.summaries.sample;

import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A uniform sample of fact rows, with the measure's outliers kept exactly (Chaudhuri and Motwani
 * 1999). A few rows far from the mean cause most of a sum's variance, and keeping them costs less
 * than the sample that would average them out.
 */
public final class OutlierSample {
  /** The most rows in a sample, and the most outliers. */
  public static final int MOST_ROWS = 200_000;

  private static final double Z95 = 1.96;

  private final Set<Double> outliers;
  private final long others;
  private final long[] positions;
  private final List<double[]> rows = new ArrayList<>();
  private long seen;
  private int drawn;

  /** How many fact rows have one value of the measure. */
  public record Frequency(double value, long rows) {}

  /** The rows, the sum and the sum of squares of the measure. */
  public record Moments(long rows, double sum, double squares) {
    Moments without(Frequency some) {
      return new Moments(
          rows - some.rows(),
          sum - some.value() * (double) some.rows(),
          squares - some.value() * some.value() * (double) some.rows());
    }

    /**
     * Returns the sample that gives one of some equal groups its sum within an error, 95% of the
     * time.
     */
    long needed(int groups, double error) {
      double spread =
          sum == 0 ? Double.POSITIVE_INFINITY : Math.max(1, squares * (double) rows / (sum * sum));
      return (long) Math.min((double) rows, Math.ceil(Math.pow(Z95 / error, 2) * spread * groups));
    }
  }

  /**
   * Plans the smallest sample and set of outliers together.
   *
   * @param farthest the values that are farthest from the mean, the farthest first
   */
  public OutlierSample(Moments all, List<Frequency> farthest, int groups, double error, long seed) {
    Moments best = all;
    int cut = 0;
    Moments rest = all;
    for (int i = 0; i < farthest.size(); i++) {
      rest = rest.without(farthest.get(i));
      if (all.rows() - rest.rows() <= MOST_ROWS
          && rest.needed(groups, error) - rest.rows() < best.needed(groups, error) - best.rows()) {
        best = rest;
        cut = i + 1;
      }
    }
    outliers = farthest.stream().limit(cut).map(Frequency::value).collect(Collectors.toSet());
    others = best.rows();
    long size = Math.min(MOST_ROWS, best.needed(groups, error));
    SplittableRandom random = new SplittableRandom(seed);
    // Floyd's method draws distinct positions with no rejection.
    Set<Long> chosen = new HashSet<>();
    for (long top = others - size; top < others; top++) {
      if (!chosen.add(random.nextLong(top + 1))) {
        chosen.add(top);
      }
    }
    positions = chosen.stream().mapToLong(position -> position).sorted().toArray();
  }

  /**
   * Takes fact rows that share a cell and a value. Rows must come in an order that is the same on
   * every run.
   */
  public void add(Supplier<int[]> cell, double value, long count) {
    if (outliers.contains(value)) {
      rows.add(row(cell.get(), value * (double) count, 0));
      return;
    }
    seen += count;
    double weight = (double) others / positions.length;
    for (; drawn < positions.length && positions[drawn] < seen; drawn++) {
      rows.add(row(cell.get(), weight * value, weight * (weight - 1) * value * value));
    }
  }

  private static double[] row(int[] cell, double amount, double variance) {
    return DoubleStream.concat(
            Arrays.stream(cell).asDoubleStream(), DoubleStream.of(amount, variance))
        .toArray();
  }

  /** Returns each row as its coordinates, its weighted value and its part of the variance. */
  public List<double[]> rows() {
    return rows;
  }

  public String description() {
    return Words.count(drawn, "sampled row")
        + " and "
        + Words.count((long) rows.size() - drawn, "cell")
        + " of outliers";
  }
}
