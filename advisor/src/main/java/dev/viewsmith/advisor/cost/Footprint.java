package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Tells the bytes of one cube's views. It holds on to no data. */
public interface Footprint {
  /** Returns the bytes of the values in one row, as a query handles them. */
  long rowBytes(View view);

  /** Returns the bytes that a view takes where it is stored, with its indexes. */
  long bytes(View view, long rows, Layout layout);

  /** The same for a view that stores just some of its cube's aggregates, by their positions. */
  default long bytes(View view, List<Integer> aggregates, long rows, Layout layout) {
    return bytes(view, rows, layout);
  }

  /** Returns what a plan keeps of it, apart from its candidates. */
  default Optional<Storage> storage() {
    return Optional.empty();
  }

  default boolean isMeasured(View view, long rows, Layout layout) {
    return false;
  }

  /** Returns the footprint in which one more view has been measured. */
  default Footprint withMeasured(View view, long rows, Layout layout, long bytes) {
    return this;
  }

  /** Returns the footprint in which just these views take fixed bytes, whatever their layout. */
  default Footprint charging(Map<View, Long> bytes) {
    return this;
  }

  /** Returns the footprint in which each aggregate is stored from other views on. */
  default Footprint storing(List<List<View>> storedFrom) {
    return this;
  }

  /** Returns that of a plan that knows only the width of each view's rows. */
  static Footprint ofWidths(ToLongFunction<View> widths) {
    return new Footprint() {
      @Override
      public long rowBytes(View view) {
        return widths.applyAsLong(view);
      }

      @Override
      public long bytes(View view, long rows, Layout layout) {
        return rows * rowBytes(view);
      }
    };
  }
}
