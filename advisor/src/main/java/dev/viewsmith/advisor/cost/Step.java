package dev.viewsmith.advisor.cost;

/**
 * The kinds of work that a query's time is made of, with the nanoseconds of each in DuckDB,
 * PostgreSQL and Spark. The times are fixed, so that plans repeat. The benchmark {@code costs} fits
 * them.
 */
public enum Step {
  /** Sending a statement, planning it and returning. */
  STATEMENT(140_000, 38_000, 16_000_000),
  /** Planning and starting to read one table. */
  TABLE(580_000, 84_000, 41_000_000),
  /** The same, besides, for each table that is joined. */
  JOIN(90_000, 70_000, 36_000_000),
  /** Setting up the groups of a GROUP BY, and sorting them. */
  GROUPING(610_000, 160_000, 35_000_000),
  /** Reading a row of a table or a view. */
  ROW(0.15, 4.7, 5.1),
  /** Reading a byte of such a row in a row store, or one of its columns in a column store. */
  WIDTH(0.85, 0.49, 5.9),
  /** Fetching a row that lies apart from the last, through an index. */
  SEEK(1000, 1000, 1000),
  /** Testing a row against one condition. */
  TEST(1, 7, 5.2),
  /** Putting a row of a joined table into a hash table. */
  BUILD(60, 86, 220),
  /** Looking a row up there. */
  PROBE(0.98, 66, 20),
  /** The same, besides, in a hash table that is too large for the processor's cache. */
  FAR_PROBE(12, 270, 21),
  /** Calling a function on a row. */
  CALL(5.1, 39, 20),
  /** Hashing one key of a row. */
  KEY(3.6, 90, 40),
  /** The same, besides, for text. */
  TEXT_KEY(0.49, 20, 23),
  /** Adding a row's value to one aggregate. */
  VALUE(0.32, 29, 10),
  /** Finding a row's group among too many for the cache. */
  FAR_GROUP(28, 960, 360),
  /** Making and returning one column of one group. */
  GROUP(20, 180, 150),
  /** Sorting one column of a view's row, and writing it to the table and its indexes. */
  WRITE(58, 620, 380);

  final double inDuckDb;
  final double inPostgres;
  final double inSpark;

  Step(double inDuckDb, double inPostgres, double inSpark) {
    this.inDuckDb = inDuckDb;
    this.inPostgres = inPostgres;
    this.inSpark = inSpark;
  }

  /** Returns whether it is taken however few rows there are. */
  boolean isFixed() {
    return compareTo(ROW) < 0;
  }
}
