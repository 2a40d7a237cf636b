package dev.viewsmith.sources.files;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.coded.CodedFacts;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBReadableVector;

/**
 * Reads a star's levels out of DuckDB as columns of codes, with 0 for NULL. Integers in a short
 * range are their own codes. Other values go through a dictionary that stays in DuckDB, which can
 * spill it to disk.
 */
final class LevelEncoder {
  /** A longer range would cost more in unused hashes than a dictionary does. */
  private static final long LONGEST_RANGE = 1 << 20;

  private static final Set<String> SMALL_INTEGERS =
      Set.of("TINYINT", "SMALLINT", "INTEGER", "BIGINT");
  private static final String STAGED = TableLoader.SCHEMA + ".levels";

  private final DuckDb database;
  private final Star star;
  private final Arena arena;
  private final Progress progress;

  /** A level's column, the SQL of its code, and the dictionary that this SQL joins, if any. */
  private record Coding(CodedColumn column, String code, String join) {}

  LevelEncoder(DuckDb database, Star star, Arena arena, Progress progress) {
    this.database = database;
    this.star = star;
    this.arena = arena;
    this.progress = progress;
  }

  Facts encode() {
    StarChecks checks = new StarChecks(star, database);
    List<String> types = checks.levelTypes();
    try {
      long count =
          database
              .query("SELECT count(*) FROM " + StarSql.name(star.fact(), Dialects.DUCKDB))
              .number(0)
              .longValue();
      if (count > CodedFacts.MOST_ROWS) {
        throw new InputException(
            star.fact().location()
                + " has "
                + Words.count(count, "row")
                + ", and the limit for files is "
                + Words.number(CodedFacts.MOST_ROWS)
                + ".");
      }
      return encode(types, (int) count);
    } catch (Database.Refusal e) {
      throw checks.blame(e);
    }
  }

  private Facts encode(List<String> types, int rows) {
    // Plain columns of Parquet can be read again cheaply. Anything else is computed once.
    boolean staged =
        star.fact().holdsText()
            || !star.levels().stream()
                .allMatch(
                    level ->
                        level instanceof Expr.Column column
                            && column.relation().equals(star.fact().name()));
    String relation = staged ? STAGED : "(" + select(false) + ")";
    if (staged) {
      database.execute(
          "Computing levels", "CREATE OR REPLACE TABLE " + STAGED + " AS " + select(true));
    }
    Task task =
        Task.start(progress, "Coding " + Words.count(rows, "row"), 2L * rows * types.size());
    Database.Rows ranges =
        database.query(
            IntStream.range(0, types.size())
                .mapToObj(
                    i ->
                        SMALL_INTEGERS.contains(types.get(i))
                            ? "min(l" + i + "), max(l" + i + ")"
                            : "min(NULL), min(NULL)")
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + relation)));
    List<Coding> codings = new ArrayList<>();
    for (int level = 0; level < types.size(); level++) {
      long least = ranges.number(2 * level).longValue();
      double range = ranges.number(2 * level + 1).doubleValue() - (double) least;
      boolean direct =
          SMALL_INTEGERS.contains(types.get(level))
              && Math.abs((double) least) < 0x1p52
              && range < (double) Math.min(LONGEST_RANGE, 4096L + rows);
      codings.add(
          direct
              ? direct(level, types.get(level), least, (int) range + 2, rows)
              : dictionary(level, types.get(level), relation, rows));
      task.advance(rows);
    }
    boolean shuffled = !star.linksFor(star.levels()).isEmpty();
    int readers = Math.min(Parallel.workers(), codings.size());
    Parallel.forEach(
        readers,
        (worker, reader) -> {
          List<Coding> mine =
              codings.subList(
                  reader * codings.size() / readers, (reader + 1) * codings.size() / readers);
          boolean numbered = shuffled || mine.stream().anyMatch(coding -> !coding.join().isEmpty());
          read(mine, numbered && !staged ? "(" + select(true) + ")" : relation, numbered, task);
        });
    database.execute(
        "DROP TABLE IF EXISTS "
            + STAGED
            + IntStream.range(0, types.size())
                .filter(level -> !codings.get(level).join().isEmpty())
                .mapToObj(level -> "; DROP TABLE " + dictionaryName(level))
                .collect(Collectors.joining()));
    return new CodedFacts(
        star.cube().levels(), rows, codings.stream().map(Coding::column).toList());
  }

  /** Joins do not keep the order of rows, so rows can carry their number in the fact table. */
  private String select(boolean numbered) {
    String number =
        Dialects.DUCKDB.quoted(new Names(star.fact().columnNames()).unique("row number"));
    StarSql sql = new StarSql(star);
    String from =
        sql.from(
            star.levels(),
            Optional.of(
                    "(SELECT *, CAST(row_number() OVER () - 1 AS INTEGER) AS "
                        + number
                        + " FROM "
                        + StarSql.name(star.fact(), Dialects.DUCKDB)
                        + ")")
                .filter(unused -> numbered));
    return IntStream.range(0, star.levels().size())
        .mapToObj(i -> sql.write(star.levels().get(i)) + " AS l" + i)
        .collect(
            Collectors.joining(
                ", ",
                "SELECT ",
                (numbered
                        ? ", "
                            + Dialects.DUCKDB.quoted(star.fact().name())
                            + "."
                            + number
                            + " AS place"
                        : "")
                    + " FROM "
                    + from));
  }

  private Coding direct(int level, String type, long least, int codes, int rows) {
    CodedColumn column =
        new CodedColumn(arena, rows, codes, PortableTypes.read(type).width().orElseThrow());
    column.setHash(0, ValueHash.NULL);
    for (int code = 1; code < codes; code++) {
      column.setHash(code, ValueHash.of(least + code - 1));
    }
    String value = type.equals("INTEGER") ? "l" + level : "CAST(l" + level + " AS BIGINT)";
    return new Coding(column, "CAST(" + value + " - (" + (least - 1) + ") AS INTEGER)", "");
  }

  private static String dictionaryName(int level) {
    return TableLoader.SCHEMA + ".d" + level;
  }

  private Coding dictionary(int level, String type, String relation, int rows) {
    String name = dictionaryName(level);
    database.execute(
        "CREATE OR REPLACE TABLE "
            + name
            + " AS SELECT CAST(row_number() OVER () AS INTEGER) AS code, * FROM (SELECT l"
            + level
            + " AS item, count(*) AS uses FROM "
            + relation
            + " WHERE l"
            + level
            + " IS NOT NULL GROUP BY 1)");
    OptionalInt fixed = PortableTypes.read(type).width();
    String length = fixed.isPresent() ? "0" : "strlen(CAST(item AS VARCHAR))";
    // A coarse view holds each value about once, and a fine one as often as the facts do.
    Database.Rows totals =
        database.query(
            "SELECT count(*), greatest(avg("
                + length
                + "), sum("
                + length
                + " * uses) / sum(uses)) FROM "
                + name);
    CodedColumn column =
        new CodedColumn(
            arena,
            rows,
            totals.number(0).intValue() + 1,
            fixed.orElse(
                TypeFamily.TEXT_OVERHEAD + (int) Math.ceil(totals.number(1).doubleValue())));
    column.setHash(0, ValueHash.NULL);
    database.read(
        "SELECT code, item FROM " + name,
        row -> column.setHash((Integer) requireNonNull(row[0]), ValueHash.ofObject(row[1])));
    return new Coding(
        column,
        "d" + level + ".code",
        " LEFT JOIN " + name + " ON l" + level + " = d" + level + ".item");
  }

  private void read(List<Coding> codings, String relation, boolean numbered, Task task) {
    String sql =
        codings.stream()
                .map(Coding::code)
                .collect(
                    Collectors.joining(
                        ", ", "SELECT ", (numbered ? ", place" : "") + " FROM " + relation))
            + codings.stream().map(Coding::join).collect(Collectors.joining());
    int[] next = {0};
    database.chunks(
        sql,
        chunk -> {
          copy(chunk, codings, numbered, next[0]);
          next[0] += (int) chunk.rowCount();
          task.advance(chunk.rowCount() * codings.size());
        });
  }

  private static void copy(
      DuckDBDataChunkReader chunk, List<Coding> codings, boolean numbered, int first) {
    int[] values = new int[(int) chunk.rowCount()];
    int[] places = numbered ? read(chunk.vector(codings.size()), values.clone()) : values;
    for (int level = 0; level < codings.size(); level++) {
      CodedColumn column = codings.get(level).column();
      read(chunk.vector(level), values);
      if (numbered) {
        for (int i = 0; i < values.length; i++) {
          column.set(places[i], values[i]);
        }
      } else {
        column.set(first, values);
      }
    }
  }

  private static int[] read(DuckDBReadableVector vector, int[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = vector.getInt(i, 0);
    }
    return values;
  }
}
