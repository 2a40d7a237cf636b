package dev.viewsmith.estimators.sample;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Groups a sample by one level after another, and keeps the partitions on the way for the next view
 * that starts with the same levels. A row that is alone in its group stays alone in every finer
 * one, so partitions leave such rows out.
 */
final class Partitions {
  /** Larger groups are sure to be seen in half of the sample. */
  private static final int TALLIED = 40;

  private final int sampleRows;
  private final int[][] codes;
  private final Partition[] stack;
  private final int[] counts;
  private final int[] places;
  private final int[] gathered;
  private int[] path = {};

  /** The rows of the repeated groups, one group after another. */
  private static final class Partition {
    int[] rows = {};
    int[] ends = {};
    int groups;

    int size() {
      return groups == 0 ? 0 : ends[groups - 1];
    }

    void reserve(int size) {
      if (rows.length <= size) {
        rows = new int[size + size / 4 + 1];
        ends = new int[rows.length / 2 + 1];
      }
    }
  }

  Partitions(int sampleRows, int[][] codes, int mostCodes) {
    this.sampleRows = sampleRows;
    this.codes = codes;
    counts = new int[mostCodes];
    places = new int[mostCodes];
    gathered = new int[sampleRows];
    stack = new Partition[codes.length + 1];
    Arrays.setAll(stack, depth -> new Partition());
    stack[0].rows = IntStream.range(0, sampleRows).toArray();
    stack[0].ends = new int[] {sampleRows};
    stack[0].groups = sampleRows > 1 ? 1 : 0;
  }

  Frequencies frequencies(int[] levels) {
    int shared = Arrays.mismatch(path, levels);
    for (int depth = shared; shared >= 0 && depth < levels.length; depth++) {
      split(stack[depth], codes[levels[depth]], stack[depth + 1]);
    }
    path = levels;
    return tally(stack[levels.length]);
  }

  private void split(Partition whole, int[] column, Partition parts) {
    int size = whole.size();
    parts.reserve(size);
    parts.groups = 0;
    int[] rows = whole.rows;
    for (int i = 0; i < size; i++) {
      gathered[i] = column[rows[i]];
    }
    int filled = 0;
    for (int group = 0, start = 0; group < whole.groups; start = whole.ends[group++]) {
      filled = splitGroup(rows, start, whole.ends[group], parts, filled);
    }
  }

  private int splitGroup(int[] rows, int start, int end, Partition parts, int filledBefore) {
    int filled = filledBefore;
    for (int i = start; i < end; i++) {
      counts[gathered[i]]++;
    }
    for (int i = start; i < end; i++) {
      int code = gathered[i];
      int count = counts[code];
      counts[code] = 0;
      if (count > 1) {
        parts.rows[filled] = rows[i];
        places[code] = filled + 1;
        filled += count;
        parts.ends[parts.groups++] = filled;
      } else if (count == 0) {
        parts.rows[places[code]++] = rows[i];
      }
    }
    return filled;
  }

  private Frequencies tally(Partition partition) {
    int[] withSize = new int[TALLIED + 1];
    withSize[1] = sampleRows - partition.size();
    int most = 1;
    for (int group = 0, start = 0; group < partition.groups; start = partition.ends[group++]) {
      int size = partition.ends[group] - start;
      withSize[Math.min(size, TALLIED)]++;
      most = Math.max(most, size);
    }
    double inHalf = 0;
    for (int size = 1; size <= TALLIED; size++) {
      inHalf += withSize[size] * (1 - Math.scalb(1.0, -size));
    }
    return new Frequencies(
        withSize[1] + partition.groups, withSize[1], withSize[2], withSize[3], most, inHalf);
  }
}
