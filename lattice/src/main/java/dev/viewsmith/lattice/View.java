package dev.viewsmith.lattice;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A group-by, as an immutable set of level numbers. A cube's views hold every coarser level of each
 * of their levels, so one view answers another exactly when it is a superset.
 */
public final class View implements Comparable<View>, Serializable {
  private static final long serialVersionUID = 1;

  /** The view with no levels: the grand total. */
  public static final View TOTAL = new View(new long[0]);

  private final long[] words;

  private View(long[] words) {
    int length = words.length;
    while (length > 0 && words[length - 1] == 0) {
      length--;
    }
    this.words = length == words.length ? words : Arrays.copyOf(words, length);
  }

  public static View of(int... levels) {
    BitSet bits = new BitSet();
    for (int level : levels) {
      bits.set(level);
    }
    return new View(bits.toLongArray());
  }

  public boolean has(int level) {
    return (word(level >>> 6) & (1L << level)) != 0;
  }

  /** Returns whether a query on the other view can be computed from this one. */
  public boolean answers(View other) {
    for (int i = 0; i < other.words.length; i++) {
      if ((other.words[i] & ~word(i)) != 0) {
        return false;
      }
    }
    return true;
  }

  public View union(View other) {
    long[] result = new long[Math.max(words.length, other.words.length)];
    for (int i = 0; i < result.length; i++) {
      result[i] = word(i) | other.word(i);
    }
    return new View(result);
  }

  public View intersect(View other) {
    long[] result = new long[words.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = words[i] & other.word(i);
    }
    return new View(result);
  }

  public View minus(View other) {
    long[] result = new long[words.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = words[i] & ~other.word(i);
    }
    return new View(result);
  }

  public boolean isTotal() {
    return words.length == 0;
  }

  /** Returns the number of levels. */
  public int size() {
    int size = 0;
    for (long word : words) {
      size += Long.bitCount(word);
    }
    return size;
  }

  /** Returns the level numbers in rising order. */
  public int[] levels() {
    int[] levels = new int[size()];
    int next = 0;
    for (int i = 0; i < words.length; i++) {
      for (long word = words[i]; word != 0; word &= word - 1) {
        levels[next++] = 64 * i + Long.numberOfTrailingZeros(word);
      }
    }
    return levels;
  }

  private long word(int index) {
    return index < words.length ? words[index] : 0;
  }

  /**
   * Orders views by their number of levels, so that each comes before every view that answers it.
   */
  @Override
  public int compareTo(View other) {
    int bySize = Integer.compare(size(), other.size());
    for (int i = 0; bySize == 0 && i < Math.max(words.length, other.words.length); i++) {
      long first = Long.lowestOneBit(word(i) ^ other.word(i));
      if (first != 0) {
        return (word(i) & first) != 0 ? -1 : 1;
      }
    }
    return bySize;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof View view && Arrays.equals(words, view.words);
  }

  @Override
  public int hashCode() {
    long hash = 0;
    for (long word : words) {
      hash = (hash + word) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }

  @Override
  public String toString() {
    return Arrays.toString(levels());
  }
}
