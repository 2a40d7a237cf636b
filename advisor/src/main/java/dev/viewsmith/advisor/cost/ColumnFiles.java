package dev.viewsmith.advisor.cost;

import dev.viewsmith.advisor.cost.StoredColumn.Form;
import dev.viewsmith.advisor.cost.StoredColumn.Role;

/** The room that the column stores take for a view, which they compress a column at a time. */
final class ColumnFiles {
  static final int DUCKDB_BLOCK = 262_144;

  /** A column that fills more of a block than this has it to itself. Others share theirs. */
  private static final double FULL = 0.8;

  /** The share of a shared block that is filled, on average. */
  private static final double PACKED = 0.85;

  private static final int PARQUET_FOOTER = 200;
  private static final int PARQUET_COLUMN = 250;

  /** Parquet gives up a dictionary that grows beyond this. */
  private static final int PARQUET_DICTIONARY = 1 << 20;

  private ColumnFiles() {}

  /** Returns the bytes of DuckDB's blocks. No two tables share one. */
  static long inDuckDb(StoredTable table) {
    long group = Engine.DUCKDB.blockRows();
    long fullGroups = table.rows() / group;
    double whole = 0;
    double shared = 0;
    for (int column = 0; column < table.columns().size(); column++) {
      for (long[] part : new long[][] {{group, fullGroups}, {table.rows() % group, 1}}) {
        double blocks = packed(table, column, (double) part[0]) / DUCKDB_BLOCK;
        double own = Math.floor(blocks + 1 - FULL);
        whole += (double) part[1] * own;
        shared += (double) part[1] * Math.max(0, blocks - own);
      }
    }
    return (long) (DUCKDB_BLOCK * Math.max(1, whole + Math.ceil(shared / PACKED)));
  }

  /** Returns the bytes of some neighbouring rows of a column, bit-packed or as runs. */
  private static double packed(StoredTable table, int position, double rows) {
    StoredColumn column = table.columns().get(position);
    double runs = Math.ceil(table.runs(position) * rows / (double) Math.max(1, table.rows()));
    if (column.form() != Form.TEXT) {
      return Math.min(rows * column.bits(table.facts()) / 8, runs * (column.width() + 2));
    }
    // Text is a dictionary, whose words are compressed to about half, and a code for each row.
    double possible = Math.max(1, column.spread().distinct());
    double words = -possible * Math.expm1(-runs / possible);
    return rows * StoredColumn.bitsFor(words) / 8 + words * (1 + (column.width() - 4) / 2.0);
  }

  /** Returns the bytes of a Parquet file under Snappy. */
  static long inParquet(StoredTable table) {
    double rows = (double) table.rows();
    double bytes = PARQUET_FOOTER;
    for (int position = 0; position < table.columns().size(); position++) {
      StoredColumn column = table.columns().get(position);
      double bits = column.bits(table.facts());
      // Snappy leaves the bytes that vary, and about two more for those that repeat.
      double value =
          column.form() == Form.TEXT
              ? 2 + (column.width() - 4) / 2.0
              : Math.min(column.width(), bits / 8 + 2.5);
      double taken = Math.max(1, column.spread().distinct());
      double possible =
          column.role() == Role.ONE
              ? taken
              : Math.min(Math.pow(2, bits), 2 * taken * table.facts());
      double words = -possible * Math.expm1(-rows / possible);
      double coded =
          words * value
              + Math.min(rows * StoredColumn.bitsFor(words) / 8, 4 * table.runs(position));
      bytes +=
          PARQUET_COLUMN
              + (words * column.width() > PARQUET_DICTIONARY
                  ? rows * value
                  : Math.min(rows * value, coded));
    }
    return (long) bytes;
  }
}
