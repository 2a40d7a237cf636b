package dev.viewsmith.estimators.coded;

import dev.viewsmith.estimators.scan.Scan;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One level's value in every row, as a code from 0, with the {@link ValueHash} of each code. Rows
 * are held in blocks of {@link Scan#BATCH_ROWS}, in two bytes each where that is enough.
 */
public final class CodedColumn {
  static final int BLOCK = Scan.BATCH_ROWS;

  private static final int HASH_PAGE_BITS = 20;
  private static final int HASH_PAGE_MASK = (1 << HASH_PAGE_BITS) - 1;

  private final int codes;
  private final int width;
  private final boolean narrow;
  private final ByteBuffer[] blocks;
  private final ByteBuffer[] hashPages;

  /** Makes room for rows with codes below {@code codes}, whose values take {@code width} bytes. */
  public CodedColumn(Arena arena, int rows, int codes, int width) {
    this.codes = codes;
    this.width = width;
    narrow = codes <= 1 << 16;
    blocks = new ByteBuffer[(rows - 1) / BLOCK + 1];
    Arrays.setAll(
        blocks, block -> arena.allocate(Math.min(BLOCK, rows - block * BLOCK) * (narrow ? 2 : 4)));
    hashPages = new ByteBuffer[((codes - 1) >>> HASH_PAGE_BITS) + 1];
    Arrays.setAll(
        hashPages,
        page -> arena.allocate(8 * Math.min(HASH_PAGE_MASK + 1, codes - (page << HASH_PAGE_BITS))));
  }

  public void set(int row, int code) {
    if (narrow) {
      blocks[row / BLOCK].putChar(2 * (row % BLOCK), (char) code);
    } else {
      blocks[row / BLOCK].putInt(4 * (row % BLOCK), code);
    }
  }

  public void setHash(int code, long hash) {
    hashPages[code >>> HASH_PAGE_BITS].putLong(8 * (code & HASH_PAGE_MASK), hash);
  }

  int get(int row) {
    return get(blocks[row / BLOCK], row % BLOCK);
  }

  private int get(ByteBuffer block, int index) {
    return narrow ? block.getChar(2 * index) : block.getInt(4 * index);
  }

  int codes() {
    return codes;
  }

  int width() {
    return width;
  }

  void readHashes(int block, int rows, long[] out) {
    ByteBuffer bytes = blocks[block];
    for (int i = 0; i < rows; i++) {
      int code = get(bytes, i);
      out[i] = hashPages[code >>> HASH_PAGE_BITS].getLong(8 * (code & HASH_PAGE_MASK));
    }
  }

  /** Appends the codes of some rows of a block to their keys, as one more digit. */
  void appendTo(long[] keys, int block, int[] indexes, int count) {
    ByteBuffer bytes = blocks[block];
    long radix = codes;
    for (int i = 0; i < count; i++) {
      keys[i] = keys[i] * radix + get(bytes, indexes[i]);
    }
  }

  /** Returns whether rows with one code here always have one code in the other column. */
  boolean determines(CodedColumn other, int rows) {
    int[] image = new int[codes];
    for (int block = 0; block < blocks.length; block++) {
      if (!determines(other, block, Math.min(BLOCK, rows - block * BLOCK), image)) {
        return false;
      }
    }
    return true;
  }

  private boolean determines(CodedColumn other, int block, int rows, int[] image) {
    for (int i = 0; i < rows; i++) {
      int code = get(blocks[block], i);
      int theirs = other.get(other.blocks[block], i) + 1;
      if (image[code] != theirs) {
        if (image[code] != 0) {
          return false;
        }
        image[code] = theirs;
      }
    }
    return true;
  }
}
