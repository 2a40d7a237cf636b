package dev.viewsmith.estimators.coded;

import dev.viewsmith.estimators.scan.ValueHash;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The keys seen so far. A key is one or more words, none of them negative. */
interface KeySet {
  /** Adds keys, writes the positions of the new ones to {@code fresh}, and returns how many. */
  int addAll(long[][] keys, int count, int[] fresh);

  /** How to count within some memory: one set for each pass over the rows. */
  record Plan(int passes, IntFunction<KeySet> sets) {}

  static Plan plan(int words, double domain, long rows, long memory) {
    // A bit for every possible key is quickest, unless clearing the bits costs more than the rows.
    if (domain <= Math.min(8.0 * (double) memory, Math.min(0x1p30, 256.0 * (double) rows + 4096))) {
      return new Plan(1, pass -> new Dense((long) domain));
    }
    // A table is up to four times its keys, and while it doubles the old one is still there.
    double bytes = 6 * 8.0 * words * Math.min(domain, (double) rows);
    int passes = (int) Math.ceil(bytes / (double) Math.min(memory, 1L << 32));
    return new Plan(passes, pass -> new Hashed(words, pass, passes));
  }

  /** A bit for each possible key. */
  final class Dense implements KeySet {
    private final long[] bits;

    Dense(long domain) {
      bits = new long[(int) (domain / 64 + 1)];
    }

    @Override
    public int addAll(long[][] keys, int count, int[] fresh) {
      long[] words = keys[0];
      int added = 0;
      for (int i = 0; i < count; i++) {
        int at = (int) (words[i] >>> 6);
        long before = bits[at];
        bits[at] = before | (1L << words[i]);
        fresh[added] = i;
        added += (int) (~before >>> words[i]) & 1;
      }
      return added;
    }
  }

  /** An open-addressed table of those keys whose hash falls in one pass's share. */
  final class Hashed implements KeySet {
    private final int words;
    private final int pass;
    private final int passes;
    private long[] hashes = {};
    private long[] table;
    private int slots = 1 << 10;
    private int size;

    Hashed(int words, int pass, int passes) {
      this.words = words;
      this.pass = pass;
      this.passes = passes;
      table = new long[slots * words];
    }

    @Override
    public int addAll(long[][] keys, int count, int[] fresh) {
      while (2L * (size + count) > slots) {
        grow();
      }
      if (hashes.length < count) {
        hashes = new long[count];
      }
      Arrays.fill(hashes, 0, count, 0);
      for (long[] word : keys) {
        for (int i = 0; i < count; i++) {
          hashes[i] = ValueHash.mix(hashes[i] + word[i]);
        }
      }
      int open = sift(keys[0], count, fresh);
      int added = 0;
      for (int k = 0; k < open; k++) {
        int i = fresh[k];
        if (insert(keys, i)) {
          fresh[added++] = i;
        }
      }
      size += added;
      return added;
    }

    /**
     * Lists this pass's keys, less single words that are in their home slot. Nothing here waits for
     * a load, so the cache misses overlap, and the slots are in the cache for the insertions.
     */
    private int sift(long[] first, int count, int[] open) {
      int listed = 0;
      for (int i = 0; i < count; i++) {
        if (passes == 1 || ((hashes[i] >>> 32) * passes) >>> 32 == pass) {
          long difference =
              (table[((int) hashes[i] & (slots - 1)) * words] ^ ~first[i]) | (words - 1);
          open[listed] = i;
          listed += (int) ((difference | -difference) >>> 63);
        }
      }
      return listed;
    }

    /** Words are stored inverted, so that 0 marks an empty slot. */
    private boolean insert(long[][] keys, int index) {
      for (int slot = (int) hashes[index] & (slots - 1); ; slot = (slot + 1) & (slots - 1)) {
        int at = slot * words;
        if (table[at] == 0) {
          for (int word = 0; word < words; word++) {
            table[at + word] = ~keys[word][index];
          }
          return true;
        }
        int same = 0;
        while (same < words && table[at + same] == ~keys[same][index]) {
          same++;
        }
        if (same == words) {
          return false;
        }
      }
    }

    private void grow() {
      long[] old = table;
      slots *= 2;
      table = new long[slots * words];
      for (int from = 0; from < old.length; from += words) {
        if (old[from] != 0) {
          long hash = 0;
          for (int word = 0; word < words; word++) {
            hash = ValueHash.mix(hash + ~old[from + word]);
          }
          int slot = (int) hash & (slots - 1);
          while (table[slot * words] != 0) {
            slot = (slot + 1) & (slots - 1);
          }
          for (int word = 0; word < words; word++) {
            table[slot * words + word] = old[from + word];
          }
        }
      }
    }
  }
}
