package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;

/**
 * Probabilistic Counting with Stochastic Averaging (Flajolet and Martin 1985). A group's hash picks
 * one of m bitmaps, and sets bit r of it with probability 2^-(r + 1).
 *
 * <p>It departs from the paper in two ways. The estimate is the most likely count given the bits,
 * which is right from one group up, where the paper's formula needs 20 m groups. And as in the
 * paper's "scrolling", only the fringe is kept: once a rank is set in {@link #FULL} of the bitmaps,
 * all ranks below it count as set, and the rows that would set them are never hashed. The standard
 * error stays below the paper's 0.78 / √m.
 */
public final class Pcsa implements Sketch {
  private static final long serialVersionUID = 1;

  static final int RANKS = 32;

  /** The share of bitmaps that 1.5 groups per bit fill. Ranks below such a rank tell little. */
  private static final double FULL = 0.777;

  private final int[] bitmaps;
  private int floor;
  private long rows;
  private long nextScroll;

  public Pcsa(int buckets) {
    this(new int[buckets]);
  }

  Pcsa(int[] bitmaps) {
    this.bitmaps = bitmaps;
    scroll();
  }

  @Override
  public void add(GroupHashes groups) {
    int count = groups.selectLanes(floor);
    int[] lanes = groups.lanes();
    int rankBits = rankBits(bitmaps.length);
    if (runsOut(lanes, count, (1 << rankBits) - 1)) {
      for (int i = 0; i < count; i++) {
        bitmaps[lanes[i] >>> rankBits] |= 1 << rank(groups, i, rankBits);
      }
    } else {
      set(bitmaps, lanes, count, rankBits);
    }
    rows += groups.rows();
    if (rows >= nextScroll) {
      nextScroll = rows + rows / 8;
      while (floor + 1 < RANKS && isFull(floor + 1)) {
        floor++;
      }
    }
  }

  /**
   * Returns whether some lane has no rank bit set, as one in a million has. The JIT vectorises
   * this.
   */
  private static boolean runsOut(int[] lanes, int count, int rankMask) {
    int negativeIfAny = 0;
    for (int i = 0; i < count; i++) {
      negativeIfAny |= (lanes[i] & rankMask) - 1;
    }
    return negativeIfAny < 0;
  }

  private static void set(int[] bitmaps, int[] lanes, int count, int rankBits) {
    for (int i = 0; i < count; i++) {
      int lane = lanes[i];
      bitmaps[(lane >>> rankBits) & (bitmaps.length - 1)] |= lane & -lane;
    }
  }

  /** Returns the bits of a lane that are left once the top ones have picked a bitmap. */
  static int rankBits(int buckets) {
    return 32 - Integer.numberOfTrailingZeros(buckets);
  }

  static int rank(GroupHashes groups, int index, int rankBits) {
    int rank = Integer.numberOfTrailingZeros(groups.lanes()[index]);
    return rank < rankBits
        ? rank
        : Math.min(RANKS - 1, rankBits + Integer.numberOfTrailingZeros(groups.secondLane(index)));
  }

  @Override
  public void merge(Sketch other) {
    int[] theirs = ((Pcsa) other).bitmaps();
    for (int i = 0; i < bitmaps.length; i++) {
      bitmaps[i] |= theirs[i];
    }
    scroll();
  }

  /** Returns the bitmaps with every rank below the fringe set. They depend on the groups alone. */
  int[] bitmaps() {
    scroll();
    return bitmaps;
  }

  /** Raises the floor to the highest full rank, sets all below it, and returns each rank's bits. */
  private int[] scroll() {
    int used = 0;
    for (int bitmap : bitmaps) {
      used |= bitmap;
    }
    int[] set = new int[RANKS];
    for (int rank = RANKS - 1 - Integer.numberOfLeadingZeros(used); rank >= floor; rank--) {
      set[rank] = countSet(rank);
      if (set[rank] >= FULL * bitmaps.length) {
        floor = rank;
      }
    }
    int below = (1 << floor) - 1;
    for (int i = 0; i < bitmaps.length; i++) {
      bitmaps[i] |= below;
    }
    return set;
  }

  private boolean isFull(int rank) {
    return countSet(rank) >= FULL * bitmaps.length;
  }

  private int countSet(int rank) {
    int count = 0;
    for (int bitmap : bitmaps) {
      count += (bitmap >>> rank) & 1;
    }
    return count;
  }

  @Override
  public Estimate estimate() {
    int[] set = scroll();
    return PcsaLikelihood.estimate(set, floor, bitmaps.length);
  }

  @Override
  public long bytes() {
    return 4L * bitmaps.length;
  }
}
