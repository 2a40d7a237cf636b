package dev.viewsmith.sources.files;

import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.coded.JoinedRows;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.KeyedLevels;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.util.stream.Collectors;

/**
 * The values of some keys that occur in a fact table, under the keys' own names, each with its
 * number and its facts. It can stand for the fact table wherever only those keys are read.
 */
final class KeyTable {
  static final String NAME = TableLoader.SCHEMA + ".keys";

  /** A key in a range up to this long is looked up in an array, and any other by a join. */
  private static final long LONGEST_RANGE =
      Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 64);

  private final DuckDb database;
  private final Star star;
  private final KeyedLevels keyed;
  private final int size;

  /** Makes the table, in place of any earlier one. */
  KeyTable(DuckDb database, Star star, KeyedLevels keyed) {
    this.database = database;
    this.star = star;
    this.keyed = keyed;
    database.execute(
        "CREATE OR REPLACE TABLE "
            + NAME
            + " AS SELECT CAST(row_number() OVER () - 1 AS INTEGER) AS "
            + number(star)
            + ", * FROM (SELECT "
            + keyed.keyList(Dialects.DUCKDB)
            + ", count(*) AS "
            + uses(star)
            + " FROM "
            + StarSql.name(star.fact(), Dialects.DUCKDB)
            + " GROUP BY ALL)");
    size = database.query("SELECT count(*) FROM " + NAME).number(0).intValue();
  }

  /** Returns the name of the column of a row's number, which no column of the fact table has. */
  static String number(Star star) {
    return Dialects.DUCKDB.quoted(new Names(star.fact().columnNames()).unique("row number"));
  }

  /** Returns the name of the column of a key's facts. */
  static String uses(Star star) {
    return Dialects.DUCKDB.quoted(new Names(star.fact().columnNames()).unique("key uses"));
  }

  /** Returns SQL for the fact table with each row's number. */
  static String numberedFacts(Star star) {
    return "(SELECT *, CAST(row_number() OVER () - 1 AS INTEGER) AS "
        + number(star)
        + " FROM "
        + StarSql.name(star.fact(), Dialects.DUCKDB)
        + ")";
  }

  int size() {
    return size;
  }

  /** Reads which of its rows each fact has. */
  JoinedRows reach(Arena arena, int facts) {
    CodedColumn places = CodedColumn.ofNumbers(arena, facts, size);
    if (!lookUp(places, facts)) {
      database.chunks(
          "SELECT f."
              + number(star)
              + ", k."
              + number(star)
              + " FROM "
              + numberedFacts(star)
              + " AS f JOIN "
              + NAME
              + " AS k ON "
              + keyed.keys().stream()
                  .map(
                      key ->
                          "f.%1$s IS NOT DISTINCT FROM k.%1$s"
                              .formatted(Dialects.DUCKDB.quoted(key.name())))
                  .collect(Collectors.joining(" AND ")),
          chunk -> places.set(ColumnCoder.integers(chunk, 0), ColumnCoder.integers(chunk, 1)));
    }
    return new JoinedRows(places);
  }

  /** Fills in the places without a join, if the key is one integer in a short range. */
  private boolean lookUp(CodedColumn places, int facts) {
    String type = star.describe(keyed.keys().iterator().next()).type();
    if (keyed.keys().size() > 1 || !ColumnCoder.SMALL_INTEGERS.contains(type)) {
      return false;
    }
    String key = keyed.keyList(Dialects.DUCKDB);
    Database.Rows ends = database.query("SELECT min(" + key + "), max(" + key + ") FROM " + NAME);
    long least = ends.number(0).longValue();
    double range = ends.number(1).doubleValue() - (double) least;
    if (Math.abs((double) least) >= 0x1p52
        || range >= (double) Math.min(LONGEST_RANGE, 4096 + 64L * facts)) {
      return false;
    }
    String offset = ColumnCoder.offset(key, type, least);
    int[] numbers = new int[(int) range + 2];
    database.chunks(
        "SELECT " + offset + ", " + number(star) + " FROM " + NAME,
        chunk -> {
          int[] offsets = ColumnCoder.integers(chunk, 0);
          int[] own = ColumnCoder.integers(chunk, 1);
          for (int i = 0; i < own.length; i++) {
            numbers[offsets[i]] = own[i];
          }
        });
    int[] next = {0};
    database.chunks(
        "SELECT " + offset + " FROM " + StarSql.name(star.fact(), Dialects.DUCKDB),
        chunk -> {
          int[] values = ColumnCoder.integers(chunk, 0);
          for (int i = 0; i < values.length; i++) {
            values[i] = numbers[values[i]];
          }
          places.set(next[0], values);
          next[0] += values.length;
        });
    return true;
  }
}
