package dev.viewsmith.sources.files;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.coded.CodedFacts;
import dev.viewsmith.estimators.coded.JoinedRows;
import dev.viewsmith.estimators.coded.LevelColumn;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.KeyedLevels;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.write.StarSql;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a star's levels out of DuckDB as columns of codes. The levels of a joined table are
 * computed once for each key that occurs, and only the others for each fact.
 */
final class LevelEncoder {
  private static final String STAGED = TableLoader.SCHEMA + ".levels";

  private final DuckDb database;
  private final Star star;
  private final Arena arena;
  private final Progress progress;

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
    List<KeyedLevels> keyed =
        KeyedLevels.of(star).stream().filter(group -> repeats(group, rows)).toList();
    int[] own =
        keyed.stream()
            .map(KeyedLevels::levels)
            .reduce(star.cube().levels().finest(), View::minus)
            .levels();
    Task task =
        Task.start(
            progress,
            "Coding " + Words.count(rows, "row"),
            2L * rows * (own.length + keyed.size()));
    Map<Integer, LevelColumn> columns = new TreeMap<>();
    if (own.length > 0) {
      Iterator<CodedColumn> coded =
          new ColumnCoder(database, arena, ofFacts(own, types, rows))
              .code(task::advance)
              .iterator();
      Arrays.stream(own).forEach(level -> columns.put(level, coded.next()));
    }
    for (KeyedLevels group : keyed) {
      KeyTable keys = new KeyTable(database, star, group);
      JoinedRows reached = keys.reach(arena, rows);
      int[] levels = group.levels().levels();
      Iterator<CodedColumn> coded =
          new ColumnCoder(database, arena, ofKeys(levels, types, keys))
              .code(steps -> {})
              .iterator();
      Arrays.stream(levels).forEach(level -> columns.put(level, reached.reach(coded.next())));
      task.advance(2L * rows);
    }
    database.execute("DROP TABLE IF EXISTS " + STAGED + "; DROP TABLE IF EXISTS " + KeyTable.NAME);
    return new CodedFacts(star.cube().levels(), rows, List.copyOf(columns.values()));
  }

  /**
   * Plain columns of Parquet or DuckDB can be read again cheaply. Anything else is computed once.
   */
  private ColumnCoder.Input ofFacts(int[] levels, List<String> types, int rows) {
    List<Expr> values = pick(levels, star.levels());
    String numbered =
        select(
            values,
            Optional.of(KeyTable.numberedFacts(star)),
            Map.of("place", KeyTable.number(star)));
    if (!star.fact().holdsText()
        && values.stream()
            .allMatch(
                value ->
                    value instanceof Expr.Column column
                        && column.relation().equals(star.fact().name()))) {
      return new ColumnCoder.Input(
          "(" + select(values, Optional.empty(), Map.of()) + ")",
          "(" + numbered + ")",
          true,
          "count(*)",
          rows,
          pick(levels, types));
    }
    database.execute("Computing levels", "CREATE OR REPLACE TABLE " + STAGED + " AS " + numbered);
    return new ColumnCoder.Input(
        STAGED, STAGED, star.linksFor(values).isEmpty(), "count(*)", rows, pick(levels, types));
  }

  private ColumnCoder.Input ofKeys(int[] levels, List<String> types, KeyTable keys) {
    database.execute(
        "CREATE OR REPLACE TABLE "
            + STAGED
            + " AS "
            + select(
                pick(levels, star.levels()),
                Optional.of(KeyTable.NAME),
                Map.of("place", KeyTable.number(star), "facts", KeyTable.uses(star))));
    return new ColumnCoder.Input(
        STAGED, STAGED, false, "CAST(sum(facts) AS BIGINT)", keys.size(), pick(levels, types));
  }

  /**
   * Returns whether facts share their keys. Those of a join on several columns are often the fact's
   * own, and listing them would only add work.
   */
  private boolean repeats(KeyedLevels group, int rows) {
    return group.keys().size() == 1
        || 2
                * database
                    .query(
                        "SELECT approx_count_distinct(hash("
                            + group.keyList(Dialects.DUCKDB)
                            + ")) FROM "
                            + StarSql.name(star.fact(), Dialects.DUCKDB))
                    .number(0)
                    .longValue()
            <= rows;
  }

  private static <T> List<T> pick(int[] levels, List<T> all) {
    return Arrays.stream(levels).mapToObj(all::get).toList();
  }

  /** Returns a query for some values, and for more columns of what stands for the fact table. */
  private String select(List<Expr> values, Optional<String> facts, Map<String, String> more) {
    StarSql sql = new StarSql(star);
    return Stream.concat(
            IntStream.range(0, values.size()).mapToObj(i -> sql.write(values.get(i)) + " AS l" + i),
            more.entrySet().stream()
                .map(
                    column ->
                        Dialects.DUCKDB.quoted(star.fact().name())
                            + "."
                            + column.getValue()
                            + " AS "
                            + column.getKey()))
        .collect(Collectors.joining(", ", "SELECT ", " FROM " + sql.from(values, facts)));
  }
}
