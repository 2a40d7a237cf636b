package dev.viewsmith.estimators.sample;

import java.util.Arrays;

/**
 * How often the groups of one view occur in a sample.
 *
 * @param distinct the groups seen
 * @param once the groups seen exactly once; likewise {@code twice} and {@code thrice}
 * @param most the rows of the most frequent group
 * @param distinctInHalf the groups that a random half of the sample is expected to hold
 */
public record Frequencies(
    int distinct, int once, int twice, int thrice, int most, double distinctInHalf) {
  /** Counts the groups of some rows, by a hash of each. It sorts them. */
  public static Frequencies of(long[] hashes) {
    Arrays.sort(hashes);
    int[] times = new int[5];
    int most = 0;
    double inHalf = 0;
    for (int start = 0, end = 1; start < hashes.length; end++) {
      if (end == hashes.length || hashes[end] != hashes[start]) {
        times[Math.min(4, end - start)]++;
        most = Math.max(most, end - start);
        inHalf += 1 - Math.scalb(1.0, start - end);
        start = end;
      }
    }
    return new Frequencies(Arrays.stream(times).sum(), times[1], times[2], times[3], most, inHalf);
  }
}
