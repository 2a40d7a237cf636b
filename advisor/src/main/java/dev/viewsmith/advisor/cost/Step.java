package dev.viewsmith.advisor.cost;

/** The kinds of work that a query's time is made of. */
public enum Step {
  /** Sending a statement, planning it and returning. */
  STATEMENT,
  /** Planning and starting to read one table. */
  TABLE,
  /** The same, besides, for each table that is joined. */
  JOIN,
  /** Setting up the groups of a GROUP BY, and sorting them. */
  GROUPING,
  /** Reading a row of a table or a view. */
  ROW,
  /** Reading a byte of such a row in a row store, or one of its columns in a column store. */
  WIDTH,
  /** Fetching a row that lies apart from the last, through an index. */
  SEEK,
  /** Testing a row against one condition. */
  TEST,
  /** Putting a row of a joined table into a hash table. */
  BUILD,
  /** Looking a row up there. */
  PROBE,
  /** The same, besides, in a hash table that is too large for the processor's cache. */
  FAR_PROBE,
  /** Calling a function on a row. */
  CALL,
  /** Hashing one key of a row. */
  KEY,
  /** The same, besides, for text. */
  TEXT_KEY,
  /** Adding a row's value to one aggregate. */
  VALUE,
  /** Finding a row's group among too many for the cache. */
  FAR_GROUP,
  /** Making and returning one column of one group. */
  GROUP,
  /** Sorting one column of a view's row, and writing it to the table and its indexes. */
  WRITE;

  /** Returns whether it is taken however few rows there are. */
  boolean isFixed() {
    return compareTo(ROW) < 0;
  }
}
