package dev.viewsmith.estimators.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The hashes of one batch's rows in one view, computed only as far as a sketch asks for them.
 *
 * <p>A view is a path of key columns, one for each of its dimensions. Views come in depth-first
 * order, so the keys of all but the last column are usually at hand from the view before.
 *
 * <p>Each loop is kept simple and in a method of its own, so that the JIT vectorises it.
 */
public final class GroupHashes {
  /** With fewer zero bits than this, finding the rows costs more than hashing them all. */
  private static final int FEWEST_ZEROS_TO_SKIP = 4;

  private static final int ABOVE_PLANES = -(1 << KeyColumn.PLANES);
  private static final KeyColumn ZERO = new KeyColumn();

  private final List<KeyColumn> prefixes = new ArrayList<>();
  private final int[] lanes = new int[Scan.BATCH_ROWS];
  private final int[] selected = new int[Scan.BATCH_ROWS + 64];
  private final long[] nonZero = new long[Scan.BATCH_ROWS / 64];
  private final long[] hashes = new long[Scan.BATCH_ROWS];
  private KeyColumn[] path = {};
  private int rows;
  private boolean skipping;

  // How many prefixes of the path are at hand, for each part of a key.
  private int lowDepth;
  private int highDepth;
  private int planeDepth;

  GroupHashes() {}

  void startBatch(int rows) {
    this.rows = rows;
    lowDepth = 0;
    highDepth = 0;
    planeDepth = 0;
  }

  void moveTo(KeyColumn[] next) {
    int shared = 0;
    while (shared < path.length && shared < next.length && path[shared] == next[shared]) {
      shared++;
    }
    lowDepth = Math.min(lowDepth, shared);
    highDepth = Math.min(highDepth, shared);
    planeDepth = Math.min(planeDepth, shared);
    while (prefixes.size() < next.length - 2) {
      prefixes.add(new KeyColumn());
    }
    path = next;
  }

  public int rows() {
    return rows;
  }

  /** Returns a well-mixed 64-bit hash of each row's group. */
  public long[] hashes() {
    needLow();
    for (highDepth = Math.max(1, highDepth); highDepth < path.length - 1; highDepth++) {
      KeyColumn.xor(prefix(highDepth).high, path[highDepth].high, prefix(highDepth + 1).high, rows);
    }
    join(head(), tail(), hashes, rows);
    mix(hashes, rows);
    return hashes;
  }

  /**
   * Computes a 32-bit hash for at least those rows whose hash ends in this many zero bits, and
   * returns how many it computed. The mixer keeps the number of trailing zeros among the lowest
   * bits, so those rows can be found in the planes, 64 at a time, before any of them is hashed.
   */
  int selectLanes(int zeros) {
    skipping = zeros >= FEWEST_ZEROS_TO_SKIP;
    needLow();
    if (!skipping) {
      mixLanes(head().low, tail().low, lanes, rows);
      return rows;
    }
    for (planeDepth = Math.max(1, planeDepth); planeDepth < path.length - 1; planeDepth++) {
      prefix(planeDepth + 1).combinePlanes(prefix(planeDepth), path[planeDepth], rows);
    }
    int words = KeyColumn.words(rows);
    Arrays.fill(nonZero, 0, words, 0);
    for (int plane = 0; plane < Math.min(zeros, KeyColumn.PLANES); plane++) {
      orDifference(head().planes[plane], tail().planes[plane], nonZero, words);
    }
    for (int row = rows; row < 64 * words; row++) {
      nonZero[words - 1] |= 1L << KeyColumn.rowOfBit(row & 63);
    }
    int count = listZeros(nonZero, words, selected);
    gatherLanes(head().low, tail().low, count);
    return count;
  }

  /** Returns the hashes that {@link #selectLanes} computed. */
  int[] lanes() {
    return lanes;
  }

  /** Returns 32 more bits for one of the selected hashes, independent of the first 32. */
  int secondLane(int index) {
    int row = skipping ? row(selected[index]) : index;
    long key = 0;
    for (KeyColumn column : path) {
      key ^= ((long) column.high[row] << 32) | (column.low[row] & 0xFFFFFFFFL);
    }
    return (int) (ValueHash.mix(key) >>> 32);
  }

  private void needLow() {
    for (lowDepth = Math.max(1, lowDepth); lowDepth < path.length - 1; lowDepth++) {
      KeyColumn.xor(prefix(lowDepth).low, path[lowDepth].low, prefix(lowDepth + 1).low, rows);
    }
  }

  private KeyColumn prefix(int length) {
    return length <= 0 ? ZERO : length == 1 ? path[0] : prefixes.get(length - 2);
  }

  private KeyColumn head() {
    return prefix(path.length - 1);
  }

  private KeyColumn tail() {
    return path.length == 0 ? ZERO : path[path.length - 1];
  }

  private static int row(int position) {
    return (position & ~63) | KeyColumn.rowOfBit(position & 63);
  }

  private void gatherLanes(int[] a, int[] b, int count) {
    for (int i = 0; i < count; i++) {
      int row = row(selected[i]);
      lanes[i] = a[row] ^ b[row];
    }
    mixLanes(lanes, ZERO.low, lanes, count);
  }

  /**
   * Most words have at most two zeros, so two are written without asking, which saves
   * mispredictions.
   */
  private static int listZeros(long[] nonZero, int words, int[] positions) {
    int count = 0;
    for (int word = 0; word < words; word++) {
      long bits = ~nonZero[word];
      int end = count + Long.bitCount(bits);
      do {
        positions[count] = 64 * word + Long.numberOfTrailingZeros(bits);
        bits &= bits - 1;
        positions[count + 1] = 64 * word + Long.numberOfTrailingZeros(bits);
        bits &= bits - 1;
        count += 2;
      } while (count < end);
      count = end;
    }
    return count;
  }

  private static void orDifference(long[] a, long[] b, long[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] |= a[i] ^ b[i];
    }
  }

  private static void mixLanes(int[] a, int[] b, int[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = mixLane(a[i] ^ b[i]);
    }
  }

  /** MurmurHash3's finalizer, with shifts that spare the lowest bits. It is still a bijection. */
  private static int mixLane(int key) {
    int x = (key ^ ((key >>> 16) & ABOVE_PLANES)) * 0x85EBCA6B;
    x = (x ^ ((x >>> 13) & ABOVE_PLANES)) * 0xC2B2AE35;
    return x ^ ((x >>> 16) & ABOVE_PLANES);
  }

  private static void join(KeyColumn a, KeyColumn b, long[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = ((long) (a.high[i] ^ b.high[i]) << 32) | ((a.low[i] ^ b.low[i]) & 0xFFFFFFFFL);
    }
  }

  private static void mix(long[] keys, int length) {
    for (int i = 0; i < length; i++) {
      keys[i] = ValueHash.mix(keys[i]);
    }
  }
}
