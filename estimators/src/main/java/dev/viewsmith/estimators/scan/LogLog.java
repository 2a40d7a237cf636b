package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;
import java.util.stream.IntStream;

/**
 * LogLog (Durand and Flajolet 2003): each bucket keeps the highest rank that it has seen. Its
 * standard error is 1.30 / √m. It overestimates badly below about 3 m groups, and is kept as
 * published, so in that range its interval reaches down to the buckets that are filled.
 */
public class LogLog implements Sketch {
  private static final long serialVersionUID = 1;
  public static final double ERROR = 1.30;

  /** The limit of the paper's constant, and its first correction for few buckets. */
  private static final double ALPHA = 0.39701;

  private static final double ALPHA_CORRECTION =
      (2 * Math.PI * Math.PI + Math.log(2) * Math.log(2)) / 48;

  final byte[] ranks;

  public LogLog(int buckets) {
    ranks = new byte[buckets];
  }

  @Override
  public void add(GroupHashes groups) {
    long[] hashes = groups.hashes();
    int last = ranks.length - 1;
    for (int i = 0; i < groups.rows(); i++) {
      int bucket = (int) hashes[i] & last;
      int rank = Long.numberOfLeadingZeros(hashes[i] | last) + 1;
      if (rank > ranks[bucket]) {
        ranks[bucket] = (byte) rank;
      }
    }
  }

  @Override
  public void merge(Sketch other) {
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = (byte) Math.max(ranks[i], ((LogLog) other).ranks[i]);
    }
  }

  @Override
  public Estimate estimate() {
    int buckets = ranks.length;
    double mean = IntStream.range(0, buckets).map(i -> ranks[i]).average().orElseThrow();
    Estimate estimate =
        Estimate.withRelativeError(
            (ALPHA * buckets - ALPHA * ALPHA_CORRECTION * 2) * Math.pow(2, mean),
            ERROR / Math.sqrt(buckets));
    return isSparse()
        ? new Estimate(estimate.value(), buckets - empty(), estimate.high())
        : estimate;
  }

  final int empty() {
    return (int) IntStream.range(0, ranks.length).filter(i -> ranks[i] == 0).count();
  }

  /** While 5.1% of the buckets are empty, counting those is more accurate (Cai and others 2005). */
  final boolean isSparse() {
    return empty() >= 0.051 * ranks.length;
  }

  @Override
  public long bytes() {
    return ranks.length;
  }
}
