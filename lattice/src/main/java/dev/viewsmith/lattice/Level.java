package dev.viewsmith.lattice;

import org.jspecify.annotations.Nullable;

/** Something that views can group by. Its name is unique in its cube. */
public sealed interface Level {
  String name();

  /** A column, written {@code column} or {@code join.column}. */
  record OfColumn(String name, String column) implements Level {}

  /** An SQL expression over the columns. */
  record OfSql(String name, String sql) implements Level {}

  /**
   * The first moment of the period that holds a time, on the clock of a zone. The time is a column,
   * or SQL that makes a time of columns.
   */
  record OfTime(String name, String column, Grain grain, @Nullable String zone) implements Level {}
}
