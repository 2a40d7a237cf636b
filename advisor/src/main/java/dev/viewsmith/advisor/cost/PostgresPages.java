package dev.viewsmith.advisor.cost;

import dev.viewsmith.advisor.cost.StoredColumn.Form;
import dev.viewsmith.advisor.cost.StoredColumn.Role;
import java.util.List;
import java.util.stream.IntStream;

/** The pages that PostgreSQL fills with a view's rows and with its b-trees. */
public final class PostgresPages {
  public static final int PAGE = 8192;
  public static final int ROW_HEADER = 24;

  /** What points from the head of a page to each entry. */
  private static final int POINTER = 4;

  private static final int ENTRY_HEADER = 8;
  private static final int HEAP_ROOM = PAGE - 24;

  /** A new b-tree fills nine tenths of a leaf, and seven tenths of a page above. */
  private static final int LEAF_ROOM = 7332;

  private static final int BRANCH_ROOM = 5680;

  /** A longer row has its values moved to a second table, in chunks of this size. */
  private static final int LONGEST_ROW = 2032;

  /** A longer entry is compressed, or else its index is left out. */
  private static final int LONGEST_ENTRY = 2704;

  /** Autovacuum gives a table of more rows a map of free space and one of visibility. */
  private static final int VACUUMED_ROWS = 1000;

  private static final int MAP_PAGES = 4;

  /** The lengths of some rows with their headers, each rounded up to a multiple of 8. */
  public record Lengths(long count, long total, long longest) {}

  private PostgresPages() {}

  /** Foretells the bytes of a view that has just been built. */
  static long bytes(StoredTable table) {
    List<Integer> all = IntStream.range(0, table.columns().size()).boxed().toList();
    double rows = (double) table.rows();
    double pages = Math.ceil(rows / fitting(HEAP_ROOM, ROW_HEADER + length(table, all)));
    pages += tree(rows, ENTRY_HEADER + length(table, table.key()));
    for (List<Integer> index : table.indexes()) {
      double entry = ENTRY_HEADER + length(table, index);
      // Equal keys share one entry, with 6 bytes for each row, unless they are fractions.
      boolean shared =
          index.stream()
              .map(column -> table.columns().get(column).form())
              .noneMatch(form -> form == Form.DECIMAL || form == Form.FLOAT);
      double entries = Math.min(rows, table.groups(index) + rows / 128);
      pages +=
          shared && entries < rows / 1.5
              ? tree(entries, entry + 6 * rows / entries)
              : tree(rows, entry);
    }
    // The second table has an index, which takes a page even while it is empty.
    return PAGE
        * ((long) pages + (table.columns().stream().anyMatch(StoredColumn::unlimited) ? 1 : 0));
  }

  /**
   * Returns bytes that a view will not exceed, even after it has been vacuumed.
   *
   * @param indexes the lengths of the values of each index, as rows of their own
   */
  public static long mostBytes(Lengths rows, List<Lengths> indexes) {
    long pages = 1 + mostPages(HEAP_ROOM, rows, Math.min(LONGEST_ROW, rows.longest()));
    if (rows.longest() > LONGEST_ROW) {
      // Chunks have headers and an index, and their table has its own last page and maps.
      pages += pages / 8 + 3 + MAP_PAGES;
    }
    if (rows.count() > VACUUMED_ROWS) {
      pages += MAP_PAGES + pages / 2000;
    }
    for (Lengths index : indexes) {
      // With NULL among its values, an entry's header takes 8 bytes more than this leaves it.
      int saved = ROW_HEADER - ENTRY_HEADER;
      long longest = Math.min(LONGEST_ENTRY, index.longest() - saved);
      long level =
          mostPages(
              LEAF_ROOM,
              new Lengths(index.count(), index.total() - saved * index.count(), longest),
              longest);
      pages += 1 + level;
      while (level > 1) {
        level =
            (long) Math.ceil((double) level / Math.max(2, fitting(BRANCH_ROOM, longest + 8.0) - 1));
        pages += level;
      }
    }
    return PAGE * pages;
  }

  /** A page is left only for an entry that does not fit, so it wastes less than the longest. */
  private static long mostPages(int room, Lengths entries, long longest) {
    double total = (double) (entries.total() + POINTER * entries.count());
    double pages = Math.ceil(total / (double) (room - longest - POINTER));
    return (long)
        (longest < entries.longest()
            ? pages
            : Math.min(
                pages, Math.ceil((double) entries.count() / fitting(room, (double) longest))));
  }

  /** Returns how many entries of a length fit a page, which is a fraction for very long ones. */
  private static double fitting(int room, double length) {
    double entries = room / (length + POINTER);
    return entries < 1 ? entries : Math.floor(entries);
  }

  private static double tree(double entries, double length) {
    double level = Math.ceil(entries / fitting(LEAF_ROOM, length));
    double pages = 1 + level;
    while (level > 1) {
      level = Math.ceil(level / Math.max(2, fitting(BRANCH_ROOM, length)));
      pages += level;
    }
    return pages;
  }

  /** Returns the mean bytes of some columns, with the gaps that align them and the next row. */
  private static double length(StoredTable table, List<Integer> columns) {
    double length = 0;
    boolean exact = true;
    for (int position : columns) {
      StoredColumn column = table.columns().get(position);
      if (column.form() == Form.TEXT) {
        length += column.width() - (column.width() < 130 ? 3 : 0);
        exact = false;
      } else if (column.form() == Form.DECIMAL) {
        // Three bytes of header, and two for each four digits on either side of the point.
        double whole = Math.ceil(Math.log10(1 + column.magnitude(table.facts())) / 4);
        int digits = column.role() == Role.QUOTIENT ? 16 : column.spread().digits();
        length += 3 + 2 * (whole + Math.ceil(digits / 4.0));
        exact = false;
      } else {
        int step = column.width() > Long.BYTES ? 1 : column.width();
        length = aligned(length, step, exact) + column.width();
      }
    }
    return aligned(length, Long.BYTES, exact);
  }

  /** Lengths that vary are taken to lie up to a byte on either side of their mean. */
  private static double aligned(double length, int step, boolean exact) {
    return exact
        ? step * Math.ceil(length / step)
        : (aligned(length - 1, step, true)
                + aligned(length, step, true)
                + aligned(length + 1, step, true))
            / 3;
  }
}
