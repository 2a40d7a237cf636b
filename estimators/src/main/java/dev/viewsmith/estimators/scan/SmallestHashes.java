package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;
import java.util.Arrays;

/**
 * A sketch that keeps every distinct hash below a limit, and lowers the limit when it has too many.
 */
abstract class SmallestHashes implements Sketch {
  private static final long serialVersionUID = 1;

  /** Hashes are cut to 62 bits, so that they and their limit are positive. */
  static final long RANGE = 1L << 62;

  final int capacity;
  long limit = RANGE;

  /** An open-addressed set of hashes plus one, which is at most half full. */
  private final long[] slots;

  private int size;

  SmallestHashes(int capacity) {
    this.capacity = capacity;
    slots = new long[4 * capacity];
  }

  /** Returns a limit that leaves at most the capacity of these sorted hashes, which are more. */
  abstract long lowerLimit(long[] sorted);

  @Override
  public final void add(GroupHashes groups) {
    long[] hashes = groups.hashes();
    for (int i = 0; i < groups.rows(); i++) {
      offer(hashes[i] >>> 2);
    }
  }

  private void offer(long hash) {
    if (hash < limit) {
      int slot = (int) hash & (slots.length - 1);
      while (slots[slot] != 0 && slots[slot] != hash + 1) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        slots[slot] = hash + 1;
        if (++size == 2 * capacity) {
          prune();
        }
      }
    }
  }

  private long[] kept() {
    return Arrays.stream(slots)
        .filter(slot -> slot != 0 && slot <= limit)
        .map(slot -> slot - 1)
        .toArray();
  }

  /** Brings the hashes within the capacity, and returns how many are left. */
  final int prune() {
    long[] kept = kept();
    if (kept.length > capacity) {
      Arrays.sort(kept);
      limit = lowerLimit(kept);
    }
    Arrays.fill(slots, 0);
    size = 0;
    for (long hash : kept) {
      offer(hash);
    }
    return size;
  }

  @Override
  public final void merge(Sketch other) {
    SmallestHashes theirs = (SmallestHashes) other;
    limit = Math.min(limit, theirs.limit);
    prune();
    for (long hash : theirs.kept()) {
      offer(hash);
    }
  }

  /**
   * The hashes kept are a sample of the groups, at the rate of the limit. Until it falls, they are
   * all.
   */
  @Override
  public final Estimate estimate() {
    int kept = prune();
    double rate = (double) limit / RANGE;
    return Estimate.withRelativeError(kept / rate, Math.sqrt((1 - rate) / Math.max(1, kept)));
  }

  @Override
  public final long bytes() {
    return 8L * slots.length;
  }
}
