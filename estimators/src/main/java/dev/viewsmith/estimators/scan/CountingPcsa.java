package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * PCSA with a counter of rows in place of each bit, so that rows can be taken out again (Shukla and
 * others 1996, section 4.3). Its estimate is that of {@link Pcsa} on the rows that are left.
 */
final class CountingPcsa implements Sketch {
  private static final long serialVersionUID = 1;

  /** All but one group in 256 have one of the ranks that are held in an array. */
  private static final int DENSE_RANKS = 8;

  private final int buckets;
  private final long[] dense;
  private final Map<Integer, Long> sparse = new HashMap<>();

  CountingPcsa(int buckets) {
    this.buckets = buckets;
    dense = new long[DENSE_RANKS * buckets];
  }

  @Override
  public void add(GroupHashes groups) {
    int count = groups.selectLanes(0);
    int rankBits = Pcsa.rankBits(buckets);
    for (int i = 0; i < count; i++) {
      change(Pcsa.rank(groups, i, rankBits) * buckets + (groups.lanes()[i] >>> rankBits), 1);
    }
  }

  /** Changes the counter of a cell, which is a rank times the buckets plus a bucket. */
  void change(int cell, long rows) {
    if (cell < dense.length) {
      dense[cell] += rows;
    } else {
      sparse.merge(cell, rows, (a, b) -> a + b == 0 ? null : a + b);
    }
  }

  long count(int cell) {
    return cell < dense.length ? dense[cell] : sparse.getOrDefault(cell, 0L);
  }

  /** Returns the cells whose counter is not zero, in rising order. */
  int[] cells() {
    return IntStream.concat(
            IntStream.range(0, dense.length).filter(cell -> dense[cell] != 0),
            sparse.keySet().stream().mapToInt(cell -> cell).sorted())
        .toArray();
  }

  @Override
  public void merge(Sketch other) {
    CountingPcsa theirs = (CountingPcsa) other;
    for (int cell : theirs.cells()) {
      change(cell, theirs.count(cell));
    }
  }

  /**
   * Takes another sketch's rows out, unless a counter would go below zero. Returns whether it did.
   */
  boolean subtract(CountingPcsa other) {
    int[] cells = other.cells();
    if (Arrays.stream(cells).anyMatch(cell -> count(cell) < other.count(cell))) {
      return false;
    }
    for (int cell : cells) {
      change(cell, -other.count(cell));
    }
    return true;
  }

  @Override
  public Estimate estimate() {
    return compact().estimate();
  }

  @Override
  public Sketch compact() {
    int[] bitmaps = new int[buckets];
    for (int cell : cells()) {
      bitmaps[cell % buckets] |= 1 << (cell / buckets);
    }
    return new Pcsa(bitmaps);
  }

  /** A large view has about three sparse counters for each bucket, of some 64 bytes each. */
  @Override
  public long bytes() {
    return 8L * dense.length + 3 * 64L * buckets;
  }
}
