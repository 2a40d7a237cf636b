package dev.viewsmith.lattice;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds which of some views another view answers, 64 of them at a time. */
public final class SubsetIndex {
  private final int size;
  private final List<BitSet> withLevel = new ArrayList<>();

  public SubsetIndex(List<View> views) {
    size = views.size();
    for (int i = 0; i < size; i++) {
      for (int level : views.get(i).levels()) {
        while (withLevel.size() <= level) {
          withLevel.add(new BitSet(size));
        }
        withLevel.get(level).set(i);
      }
    }
  }

  /** Returns the positions of the views that this one answers. */
  public BitSet answeredBy(View view) {
    BitSet answered = new BitSet(size);
    for (int level = 0; level < withLevel.size(); level++) {
      if (!view.has(level)) {
        answered.or(withLevel.get(level));
      }
    }
    answered.flip(0, size);
    return answered;
  }
}
