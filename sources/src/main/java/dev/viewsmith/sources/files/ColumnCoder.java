package dev.viewsmith.sources.files;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBReadableVector;

/**
 * Reads the columns {@code l0}, {@code l1} and so on of a relation in DuckDB as codes, with 0 for
 * NULL. Truth values, and integers in a short range, are their own codes. Other values go through a
 * dictionary that stays in DuckDB, which can spill it to disk.
 */
record ColumnCoder(DuckDb database, Arena arena, Input input) {
  static final Set<String> SMALL_INTEGERS = Set.of("TINYINT", "SMALLINT", "INTEGER", "BIGINT");

  /** A longer range would cost more in unused hashes than a dictionary does. */
  private static final long LONGEST_RANGE = 1 << 20;

  /**
   * What to code.
   *
   * @param numbered the same relation with each row's number in a column {@code place}
   * @param inOrder whether the rows of {@code relation} come in the order of their numbers
   * @param facts an aggregate for the facts that some rows stand for
   */
  record Input(
      String relation,
      String numbered,
      boolean inOrder,
      String facts,
      int rows,
      List<String> types) {}

  /** A level's column, the SQL of its code, and the dictionary that this SQL joins, if any. */
  private record Coding(CodedColumn column, String code, String join) {}

  /** Codes every column, and tells of each step. There are two for each value. */
  List<CodedColumn> code(LongConsumer steps) {
    List<String> types = input.types();
    Database.Rows ranges =
        database.query(
            IntStream.range(0, types.size())
                .mapToObj(
                    i ->
                        SMALL_INTEGERS.contains(types.get(i))
                            ? "min(l" + i + "), max(l" + i + ")"
                            : "min(NULL), min(NULL)")
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + input.relation())));
    List<Coding> codings = new ArrayList<>();
    for (int level = 0; level < types.size(); level++) {
      long least = ranges.number(2 * level).longValue();
      double range = ranges.number(2 * level + 1).doubleValue() - (double) least;
      boolean direct =
          SMALL_INTEGERS.contains(types.get(level))
              && Math.abs((double) least) < 0x1p52
              && range < (double) Math.min(LONGEST_RANGE, 4096L + input.rows());
      codings.add(
          direct
              ? direct(level, least, (int) range + 2)
              : types.get(level).equals("BOOLEAN") ? truth(level) : dictionary(level));
      steps.accept(input.rows());
    }
    int readers = Math.min(Parallel.workers(), codings.size());
    Parallel.forEach(
        readers,
        (worker, reader) ->
            read(
                codings.subList(
                    reader * codings.size() / readers, (reader + 1) * codings.size() / readers),
                steps));
    IntStream.range(0, types.size())
        .filter(level -> !codings.get(level).join().isEmpty())
        .forEach(level -> database.execute("DROP TABLE " + dictionaryName(level)));
    return codings.stream().map(Coding::column).toList();
  }

  private Coding direct(int level, long least, int codes) {
    String type = input.types().get(level);
    CodedColumn column =
        new CodedColumn(arena, input.rows(), codes, PortableTypes.read(type).width().orElseThrow());
    column.setHash(0, ValueHash.NULL);
    for (int code = 1; code < codes; code++) {
      column.setHash(code, ValueHash.of(least + code - 1));
    }
    return new Coding(column, offset("l" + level, type, least), "");
  }

  private Coding truth(int level) {
    CodedColumn column =
        new CodedColumn(
            arena, input.rows(), 3, PortableTypes.read("BOOLEAN").width().orElseThrow());
    column.setHash(0, ValueHash.NULL);
    column.setHash(1, ValueHash.ofObject(false));
    column.setHash(2, ValueHash.ofObject(true));
    return new Coding(column, "CAST(l" + level + " AS INTEGER) + 1", "");
  }

  /** Returns SQL for an integer's place in its range, from 1. */
  static String offset(String column, String type, long least) {
    return "CAST("
        + (type.equals("INTEGER") ? column : "CAST(" + column + " AS BIGINT)")
        + " - ("
        + (least - 1)
        + ") AS INTEGER)";
  }

  private static String dictionaryName(int level) {
    return TableLoader.SCHEMA + ".d" + level;
  }

  private Coding dictionary(int level) {
    String name = dictionaryName(level);
    database.execute(
        "CREATE OR REPLACE TABLE "
            + name
            + " AS SELECT CAST(row_number() OVER () AS INTEGER) AS code, * FROM (SELECT l"
            + level
            + " AS item, "
            + input.facts()
            + " AS uses FROM "
            + input.relation()
            + " WHERE l"
            + level
            + " IS NOT NULL GROUP BY 1)");
    OptionalInt fixed = PortableTypes.read(input.types().get(level)).width();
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
            input.rows(),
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

  /** Joins do not keep the order of rows, so joined rows carry their numbers. */
  private void read(List<Coding> codings, LongConsumer steps) {
    boolean numbered =
        !input.inOrder() || codings.stream().anyMatch(coding -> !coding.join().isEmpty());
    String sql =
        codings.stream()
                .map(Coding::code)
                .collect(
                    Collectors.joining(
                        ", ",
                        "SELECT ",
                        numbered
                            ? ", place FROM " + input.numbered()
                            : " FROM " + input.relation()))
            + codings.stream().map(Coding::join).collect(Collectors.joining());
    int[] next = {0};
    database.chunks(
        sql,
        chunk -> {
          int[] places = numbered ? integers(chunk, codings.size()) : null;
          for (int level = 0; level < codings.size(); level++) {
            CodedColumn column = codings.get(level).column();
            if (places == null) {
              column.set(next[0], integers(chunk, level));
            } else {
              column.set(places, integers(chunk, level));
            }
          }
          next[0] += (int) chunk.rowCount();
          steps.accept(chunk.rowCount() * codings.size());
        });
  }

  /** Returns a chunk's column of integers, with 0 for NULL. */
  static int[] integers(DuckDBDataChunkReader chunk, int column) {
    DuckDBReadableVector vector = chunk.vector(column);
    int[] values = new int[(int) chunk.rowCount()];
    for (int i = 0; i < values.length; i++) {
      values[i] = vector.getInt(i, 0);
    }
    return values;
  }
}
