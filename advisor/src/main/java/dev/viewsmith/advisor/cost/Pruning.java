package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells how many rows of a view a query must read under a layout, and finds the layout under which
 * some queries read the fewest.
 *
 * @param distinct how many values each level of the cube has
 */
record Pruning(Engine engine, double[] distinct) {
  /** Sorting by more levels than this, or indexing them, seldom skips more rows. */
  private static final int MOST_KEYS = 4;

  /** Each index slows every refresh and takes space. */
  private static final int MOST_INDEXES = 3;

  /** A row store reads a view of fewer rows as quickly as it descends an index. */
  private static final int FEWEST_INDEXED_ROWS = 2000;

  /** A further key must skip this share of what is still read, and a further index much more. */
  private static final double KEY_GAIN = 0.03;

  private static final double INDEX_GAIN = 0.2;

  /** A query's filters, and how much its reading matters. */
  record Reader(List<Timing.Seek> seeks, double weight) {}

  boolean isWorthALayout(long rows) {
    return rows > (engine.isColumnar() ? engine.blockRows() : FEWEST_INDEXED_ROWS);
  }

  /** Returns the rows read, where each that is fetched out of order counts as several. */
  double read(List<Timing.Seek> seeks, Layout layout, long rows) {
    if (engine.isColumnar()) {
      return blocks(seeks, layout.order(), (double) rows);
    }
    double least = (double) rows;
    for (List<Integer> index : layout.indexes()) {
      least =
          Math.min(
              least,
              (double) rows
                      * prefix(seeks, index)
                      * (index.equals(layout.order()) ? 2 : Scan.ROWS_PER_SEEK)
                  + Scan.ROWS_PER_SEEK);
    }
    return least;
  }

  /** Returns the fewest rows that any layout could leave to read. */
  static double leastRead(List<Timing.Seek> seeks, long rows) {
    return seeks.stream().mapToDouble(Timing.Seek::share).reduce((double) rows, (a, b) -> a * b);
  }

  private static Timing.@Nullable Seek find(List<Timing.Seek> seeks, int level) {
    for (Timing.Seek seek : seeks) {
      if (seek.level() == level) {
        return seek;
      }
    }
    return null;
  }

  /**
   * The wanted rows lie in one run for each value of the keys before, and each run touches a block
   * that is read whole.
   */
  private double blocks(List<Timing.Seek> seeks, List<Integer> order, double rows) {
    double least = rows;
    double share = 1;
    double runs = 1;
    for (int level : order) {
      Timing.Seek seek = find(seeks, level);
      if (seek != null) {
        share *= seek.share();
        least =
            Math.min(least, rows * share + runs * Math.max(1, seek.points()) * engine.blockRows());
      }
      runs *= Math.max(1, distinct[level] * (seek == null ? 1 : seek.share()));
    }
    return least;
  }

  /** An index serves single values of its first columns, and then one range. */
  private static double prefix(List<Timing.Seek> seeks, List<Integer> index) {
    double share = 1;
    for (int level : index) {
      Timing.Seek seek = find(seeks, level);
      share *= seek == null ? 1 : seek.share();
      if (seek == null || seek.points() == 0) {
        break;
      }
    }
    return share;
  }

  double read(List<Reader> readers, Layout layout, double rows) {
    double total = 0;
    for (Reader reader : readers) {
      total += reader.weight() * read(reader.seeks(), layout, (long) rows);
    }
    return total;
  }

  /** Chooses the sort order, and in a row store up to three indexes, one key at a time. */
  Layout choose(View view, long rows, List<Reader> readers) {
    if (!isWorthALayout(rows)) {
      return Layout.NONE;
    }
    int[] sought =
        readers.stream()
            .flatMap(reader -> reader.seeks().stream())
            .mapToInt(Timing.Seek::level)
            .filter(view::has)
            .distinct()
            .sorted()
            .toArray();
    Layout layout = Layout.NONE;
    for (int round = 0; round < (engine.isColumnar() ? 1 : MOST_INDEXES); round++) {
      Layout earlier = layout;
      Layout next =
          grow(
              sought,
              readers,
              (double) rows,
              keys ->
                  new Layout(
                      earlier.order().isEmpty() ? keys : earlier.order(),
                      engine.isColumnar()
                          ? List.of()
                          : Stream.concat(earlier.indexes().stream(), Stream.of(keys)).toList()));
      if (read(readers, next, (double) rows)
          >= (1 - (engine.isColumnar() ? KEY_GAIN : INDEX_GAIN))
              * read(readers, earlier, (double) rows)) {
        break;
      }
      layout = next;
    }
    return layout;
  }

  /** The best first key alone need not start the best list, so each is tried as the first. */
  private Layout grow(
      int[] sought, List<Reader> readers, double rows, Function<List<Integer>, Layout> with) {
    Layout best = Layout.NONE;
    double least = Double.MAX_VALUE;
    for (int first : sought) {
      List<Integer> keys = List.of(first);
      double read = read(readers, with.apply(keys), rows);
      for (int length = 0; length < keys.size() && keys.size() < MOST_KEYS; ) {
        List<Integer> before = keys;
        double enough = (1 - KEY_GAIN) * read;
        length = keys.size();
        for (int level : sought) {
          List<Integer> longer = Stream.concat(before.stream(), Stream.of(level)).toList();
          double less = before.contains(level) ? read : read(readers, with.apply(longer), rows);
          if (less < Math.min(enough, read)) {
            keys = longer;
            read = less;
          }
        }
      }
      if (read < least) {
        best = with.apply(keys);
        least = read;
      }
    }
    return best;
  }
}
