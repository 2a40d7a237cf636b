package dev.viewsmith.estimators.coded;

import dev.viewsmith.estimators.scan.ValueHash;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of a dimension that the facts reach, and which of them each fact reaches. A level of the
 * dimension is coded once for each of these rows, and takes no room for each fact.
 */
public final class JoinedRows {
  /** What {@link #combined} needs for each row: its key, its code, and up to four slots. */
  static final int BYTES_TO_COMBINE = 8 + 4 + 4 * 4;

  private final CodedColumn places;

  /** Takes the place of each fact's row among these. Some fact must reach every one. */
  public JoinedRows(CodedColumn places) {
    this.places = places;
  }

  /** Returns a level of the facts, from its value in each of these rows. */
  public LevelColumn reach(CodedColumn values) {
    return new JoinedColumn(this, values);
  }

  int size() {
    return places.codes();
  }

  CodedColumn places() {
    return places;
  }

  /**
   * Returns one digit that tells apart all that some levels do, so that a fact looks up only one.
   */
  Digits combined(List<CodedColumn> levels) {
    long[] keys = new long[size()];
    int[] codes = new int[size()];
    long domain = 1;
    for (CodedColumn level : levels) {
      if (domain > Long.MAX_VALUE / level.codes()) {
        domain = renumber(keys, codes);
        Arrays.setAll(keys, row -> codes[row]);
      }
      for (int row = 0; row < keys.length; row++) {
        keys[row] = keys[row] * level.codes() + level.get(row);
      }
      domain *= level.codes();
    }
    return new Combined(places, codes, renumber(keys, codes));
  }

  /** Numbers the different keys from 0, and returns how many there are. */
  private static int renumber(long[] keys, int[] codes) {
    // A slot holds one more than the first row that has its key.
    int[] slots = new int[4 * Integer.highestOneBit(keys.length)];
    int count = 0;
    for (int row = 0; row < keys.length; row++) {
      int slot = (int) ValueHash.mix(keys[row]) & (slots.length - 1);
      while (slots[slot] != 0 && keys[slots[slot] - 1] != keys[row]) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        slots[slot] = row + 1;
        codes[row] = count++;
      } else {
        codes[row] = codes[slots[slot] - 1];
      }
    }
    return count;
  }

  private static final class Combined implements Digits {
    private final CodedColumn places;
    private final int[] byPlace;
    private final int codes;
    private final int[] reached = new int[CodedColumn.BLOCK];

    Combined(CodedColumn places, int[] byPlace, int codes) {
      this.places = places;
      this.byPlace = byPlace;
      this.codes = codes;
    }

    @Override
    public int codes() {
      return codes;
    }

    @Override
    public void appendTo(long[] keys, int block, int[] indexes, int count) {
      places.read(block, indexes, count, reached);
      for (int i = 0; i < count; i++) {
        keys[i] = keys[i] * codes + byPlace[reached[i]];
      }
    }
  }
}
