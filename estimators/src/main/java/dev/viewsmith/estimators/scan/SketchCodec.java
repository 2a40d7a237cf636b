package dev.viewsmith.estimators.scan;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The stored form of one PCSA sketch, in variable-length integers.
 *
 * <p>Bitmaps are stored as their fringe: the number of ranks that are all set, and then each higher
 * rank as a count with either a bit for each bucket or the gaps between its set buckets. Counters
 * are stored as a count, and a gap and a value for each that is not zero.
 */
final class SketchCodec {
  private SketchCodec() {}

  static byte[] encode(Sketch sketch) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (sketch instanceof CountingPcsa counters) {
      int[] cells = counters.cells();
      put(out, cells.length);
      for (int i = 0; i < cells.length; i++) {
        put(out, (long) cells[i] - (i == 0 ? 0 : cells[i - 1]));
        put(out, counters.count(cells[i]));
      }
    } else {
      encodeFringe(((Pcsa) sketch).bitmaps(), out);
    }
    return out.toByteArray();
  }

  private static void encodeFringe(int[] bitmaps, ByteArrayOutputStream out) {
    int full =
        Math.min(
            Pcsa.RANKS - 1,
            Integer.numberOfTrailingZeros(~Arrays.stream(bitmaps).reduce(-1, (a, b) -> a & b)));
    int used =
        Pcsa.RANKS
            - Integer.numberOfLeadingZeros(Arrays.stream(bitmaps).reduce(0, (a, b) -> a | b));
    put(out, full);
    for (int rank = full; rank < used; rank++) {
      BitSet set = new BitSet();
      for (int bucket = 0; bucket < bitmaps.length; bucket++) {
        set.set(bucket, (bitmaps[bucket] >>> rank & 1) != 0);
      }
      put(out, set.cardinality());
      if (set.cardinality() > bitmaps.length / 8) {
        out.writeBytes(Arrays.copyOf(set.toByteArray(), bitmaps.length / 8));
      } else {
        for (int bucket = set.nextSetBit(0), last = 0;
            bucket >= 0;
            last = bucket, bucket = set.nextSetBit(bucket + 1)) {
          put(out, (long) bucket - last);
        }
      }
    }
  }

  static Sketch decode(byte[] bytes, int buckets, boolean deletable) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (!deletable) {
      return new Pcsa(decodeFringe(in, buckets));
    }
    CountingPcsa counters = new CountingPcsa(buckets);
    int cell = 0;
    for (long left = get(in); left > 0; left--) {
      cell += (int) get(in);
      counters.change(cell, get(in));
    }
    return counters;
  }

  private static int[] decodeFringe(ByteBuffer in, int buckets) {
    int[] bitmaps = new int[buckets];
    int rank = (int) get(in);
    Arrays.fill(bitmaps, (1 << rank) - 1);
    for (; in.hasRemaining(); rank++) {
      int bit = 1 << rank;
      long count = get(in);
      if (count > buckets / 8) {
        byte[] plane = new byte[buckets / 8];
        in.get(plane);
        BitSet.valueOf(plane).stream().forEach(bucket -> bitmaps[bucket] |= bit);
      } else {
        for (int bucket = 0; count > 0; count--) {
          bucket += (int) get(in);
          bitmaps[bucket] |= bit;
        }
      }
    }
    return bitmaps;
  }

  private static void put(ByteArrayOutputStream out, long value) {
    long rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  private static long get(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
