package dev.viewsmith.estimators.scan;

/**
 * The 64-bit keys of a batch's rows for some levels. A key is the exclusive or of the levels'
 * salted hashes. It is held as two 32-bit lanes, and the lowest bits also as planes of one bit a
 * row.
 */
final class KeyColumn {
  /** The lowest bits of a key, which are held as planes. */
  static final int PLANES = 8;

  private static final long LOWEST_OF_EACH_BYTE = 0x0101010101010101L;

  final int[] low = new int[Scan.BATCH_ROWS];
  final int[] high = new int[Scan.BATCH_ROWS];
  final long[][] planes = new long[PLANES][Scan.BATCH_ROWS / 64];

  /** Returns which of a word's 64 rows a bit of a plane stands for. It is its own inverse. */
  static int rowOfBit(int bit) {
    return ((bit & 7) << 3) | (bit >>> 3);
  }

  void fill(long[] valueHashes, long salt, int rows) {
    for (int i = 0; i < rows; i++) {
      long key = ValueHash.mix(valueHashes[i] ^ salt);
      low[i] = (int) key;
      high[i] = (int) (key >>> 32);
    }
    long[] bytes = new long[8];
    for (int word = 0; word < words(rows); word++) {
      slice(word, bytes);
    }
  }

  /**
   * Packs the low bytes of 64 rows in eight words, and transposes each byte position's 8 x 8 bits.
   */
  private void slice(int word, long[] bytes) {
    for (int i = 0; i < 8; i++) {
      long packed = 0;
      for (int j = 0; j < 8; j++) {
        packed |= (low[64 * word + 8 * i + j] & 0xFFL) << (8 * j);
      }
      bytes[i] = packed;
    }
    for (int plane = 0; plane < PLANES; plane++) {
      long bits = 0;
      for (int i = 0; i < 8; i++) {
        bits |= ((bytes[i] >>> plane) & LOWEST_OF_EACH_BYTE) << i;
      }
      planes[plane][word] = bits;
    }
  }

  void combine(KeyColumn a, KeyColumn b, int rows) {
    xor(a.low, b.low, low, rows);
    xor(a.high, b.high, high, rows);
    combinePlanes(a, b, rows);
  }

  void combinePlanes(KeyColumn a, KeyColumn b, int rows) {
    for (int plane = 0; plane < PLANES; plane++) {
      xor(a.planes[plane], b.planes[plane], planes[plane], words(rows));
    }
  }

  static int words(int rows) {
    return (rows + 63) >>> 6;
  }

  static void xor(int[] a, int[] b, int[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] ^ b[i];
    }
  }

  private static void xor(long[] a, long[] b, long[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] ^ b[i];
    }
  }
}
