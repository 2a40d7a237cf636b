package dev.viewsmith.estimators.coded;

import dev.viewsmith.estimators.scan.Scan;
import java.nio.CharBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One level's value in every row, as a code from 0, with the {@link ValueHash} of each code. Rows
 * are held in blocks of {@link Scan#BATCH_ROWS}: the low 16 bits of each code, and the high 16 bits
 * apart where a column needs them.
 */
public final class CodedColumn extends LevelColumn {
  static final int BLOCK = Scan.BATCH_ROWS;

  private static final int BLOCK_BITS = Integer.numberOfTrailingZeros(BLOCK);
  private static final int PAGE_BITS = 20;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final int codes;
  private final int width;
  private final CharBuffer[] low;
  private final CharBuffer[] high;
  private final LongBuffer[] hashes;

  /** Makes room for rows with codes below {@code codes}, whose values take {@code width} bytes. */
  public CodedColumn(Arena arena, int rows, int codes, int width) {
    this(arena, rows, codes, width, ((codes - 1) >>> PAGE_BITS) + 1);
  }

  private CodedColumn(Arena arena, int rows, int codes, int width, int hashPages) {
    this.codes = codes;
    this.width = width;
    low = new CharBuffer[(rows - 1) / BLOCK + 1];
    high = new CharBuffer[codes > 1 << 16 ? low.length : 0];
    hashes = new LongBuffer[hashPages];
    Arrays.setAll(low, block -> arena.chars(Math.min(BLOCK, rows - block * BLOCK)));
    Arrays.setAll(high, block -> arena.chars(low[block].capacity()));
    Arrays.setAll(
        hashes, page -> arena.longs(Math.min(PAGE_MASK + 1, codes - (page << PAGE_BITS))));
  }

  /** Makes room for codes that are only compared, and stand for no value that has a hash. */
  public static CodedColumn ofNumbers(Arena arena, int rows, int codes) {
    return new CodedColumn(arena, rows, codes, 0, 0);
  }

  public void set(int row, int code) {
    low[row / BLOCK].put(row % BLOCK, (char) code);
    if (high.length > 0) {
      high[row / BLOCK].put(row % BLOCK, (char) (code >>> 16));
    }
  }

  /** Sets the codes of rows that follow one another. */
  public void set(int firstRow, int[] values) {
    CharBuffer block = low[firstRow / BLOCK];
    if (high.length == 0 && block.hasArray() && firstRow % BLOCK + values.length <= BLOCK) {
      narrow(values, block.array(), firstRow % BLOCK);
    } else {
      for (int i = 0; i < values.length; i++) {
        set(firstRow + i, values[i]);
      }
    }
  }

  /** Sets the codes of some rows. */
  public void set(int[] rows, int[] values) {
    for (int i = 0; i < rows.length; i++) {
      set(rows[i], values[i]);
    }
  }

  private static void narrow(int[] values, char[] out, int offset) {
    for (int i = 0; i < values.length; i++) {
      out[offset + i] = (char) values[i];
    }
  }

  public void setHash(int code, long hash) {
    hashes[code >>> PAGE_BITS].put(code & PAGE_MASK, hash);
  }

  @Override
  int get(int row) {
    return low[row / BLOCK].get(row % BLOCK)
        | (high.length == 0 ? 0 : high[row / BLOCK].get(row % BLOCK) << 16);
  }

  @Override
  public int codes() {
    return codes;
  }

  @Override
  int usedCodes() {
    BitSet used = new BitSet();
    boolean[] usedLow = new boolean[1 << 16];
    for (int block = 0; block < low.length; block++) {
      char[] lows = array(low[block]);
      if (high.length == 0) {
        mark(lows, usedLow);
      } else {
        for (int i = 0; i < lows.length; i++) {
          used.set(get(block * BLOCK + i));
        }
      }
    }
    return used.cardinality()
        + (int) IntStream.range(0, usedLow.length).filter(code -> usedLow[code]).count();
  }

  private static void mark(char[] codes, boolean[] used) {
    for (char code : codes) {
      used[code] = true;
    }
  }

  @Override
  int width() {
    return width;
  }

  /**
   * Loops over plain arrays are quick from their first run, so a block that is on disk is copied.
   */
  private static char[] array(CharBuffer block) {
    if (block.hasArray()) {
      return block.array();
    }
    char[] copy = new char[block.capacity()];
    block.get(0, copy);
    return copy;
  }

  /** Gives the codes of some rows of a block. */
  void read(int block, int[] indexes, int count, int[] out) {
    char[] lows = array(low[block]);
    for (int i = 0; i < count; i++) {
      out[i] = lows[indexes[i]];
    }
    if (high.length > 0) {
      char[] highs = array(high[block]);
      for (int i = 0; i < count; i++) {
        out[i] |= highs[indexes[i]] << 16;
      }
    }
  }

  /** Gives the codes of a whole block, and returns how many there are. */
  int readAll(int block, long[] out) {
    char[] lows = array(low[block]);
    for (int i = 0; i < lows.length; i++) {
      out[i] = lows[i];
    }
    if (high.length > 0) {
      char[] highs = array(high[block]);
      for (int i = 0; i < highs.length; i++) {
        out[i] |= (long) highs[i] << 16;
      }
    }
    return lows.length;
  }

  /** Replaces the numbers of some rows by the hashes of their values. */
  void hashesAt(long[] rows, int count) {
    if (!isInHeap(low) || !isInHeap(high) || hashes.length > 1 || !hashes[0].hasArray()) {
      for (int i = 0; i < count; i++) {
        int code = get((int) rows[i]);
        rows[i] = hashes[code >>> PAGE_BITS].get(code & PAGE_MASK);
      }
      return;
    }
    char[][] lows = Arrays.stream(low).map(CharBuffer::array).toArray(char[][]::new);
    char[][] highs = Arrays.stream(high).map(CharBuffer::array).toArray(char[][]::new);
    long[] table = hashes[0].array();
    for (int i = 0; i < count; i++) {
      int block = (int) rows[i] >>> BLOCK_BITS;
      int at = (int) rows[i] & (BLOCK - 1);
      rows[i] = table[lows[block][at] | (highs.length == 0 ? 0 : highs[block][at] << 16)];
    }
  }

  private static boolean isInHeap(CharBuffer[] blocks) {
    return Arrays.stream(blocks).allMatch(CharBuffer::hasArray);
  }

  @Override
  void readHashes(int block, long[] out) {
    char[] lows = array(low[block]);
    if (high.length == 0 && hashes[0].hasArray()) {
      long[] table = hashes[0].array();
      for (int i = 0; i < lows.length; i++) {
        out[i] = table[lows[i]];
      }
    } else {
      for (int i = 0; i < lows.length; i++) {
        int code = get(block * BLOCK + i);
        out[i] = hashes[code >>> PAGE_BITS].get(code & PAGE_MASK);
      }
    }
  }

  @Override
  public void appendTo(long[] keys, int block, int[] indexes, int count) {
    append(keys, codes, array(low[block]), 0, indexes, count);
    if (high.length > 0) {
      append(keys, 1, array(high[block]), 16, indexes, count);
    }
  }

  private static void append(
      long[] keys, long radix, char[] digits, int shift, int[] indexes, int count) {
    for (int i = 0; i < count; i++) {
      keys[i] = keys[i] * radix + ((long) digits[indexes[i]] << shift);
    }
  }
}
