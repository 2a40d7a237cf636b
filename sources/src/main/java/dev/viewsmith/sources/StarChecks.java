package dev.viewsmith.sources;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import dev.viewsmith.sql.table.Table;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a star against its data, in whichever engine holds it. */
public record StarChecks(Star star, Database database) {
  /**
   * Refuses an empty table and a key that occurs twice, and returns the fact rows that find no
   * match in each join.
   */
  public Map<String, Long> unmatchedRows() {
    Dialect dialect = database.dialect();
    for (Table table : star.tables()) {
      if (ask("Cannot read " + table.location(), "SELECT 1 FROM " + table.sql(dialect) + " LIMIT 1")
          .rows()
          .isEmpty()) {
        throw new InputException(table.location() + " has no rows.");
      }
    }
    Map<String, Long> unmatched = new LinkedHashMap<>();
    if (star.links().isEmpty()) {
      return unmatched;
    }
    star.links().forEach(this::checkUnique);
    List<Expr> matched = star.links().stream().map(Star.Link::matched).toList();
    Database.Rows counts =
        ask(
            "Cannot join the tables",
            matched.stream()
                .map(match -> "count(CASE WHEN NOT (" + match.sql(dialect) + ") THEN 1 END)")
                .collect(
                    Collectors.joining(", ", "SELECT ", " FROM " + star.from(matched, dialect))));
    for (int i = 0; i < matched.size(); i++) {
      unmatched.put(star.links().get(i).name(), counts.number(i).longValue());
    }
    return unmatched;
  }

  private void checkUnique(Star.Link link) {
    Dialect dialect = database.dialect();
    List<Expr> keys = link.keys().stream().map(key -> key.arg(1)).toList();
    String list = keys.stream().map(key -> key.sql(dialect)).collect(Collectors.joining(", "));
    List<List<@Nullable Object>> twice =
        ask(
                "Join '" + link.name() + "'",
                "SELECT count(*), "
                    + list
                    + " FROM "
                    + link.table().sql(dialect)
                    + " AS "
                    + dialect.name(link.name())
                    + keys.stream()
                        .map(key -> key.sql(dialect) + " IS NOT NULL")
                        .collect(Collectors.joining(" AND ", " WHERE ", ""))
                    + " GROUP BY "
                    + list
                    + " HAVING count(*) > 1 ORDER BY "
                    + list
                    + " LIMIT 1")
            .rows();
    if (!twice.isEmpty()) {
      String key =
          IntStream.range(0, keys.size())
              .mapToObj(
                  i ->
                      keys.get(i).find(Expr.Kind.COLUMN).get(0).name()
                          + " = "
                          + twice.get(0).get(i + 1))
              .collect(Collectors.joining(", "));
      throw new InputException(
          "Join '"
              + link.name()
              + "': the key "
              + key
              + " occurs "
              + twice.get(0).get(0)
              + " times in "
              + link.table().location()
              + ", so the join would count some facts more than once: it gives "
              + Words.count(joinedRows(link), "row")
              + ". Remove the extra rows, or add"
              + " a column to the keys.");
    }
  }

  /**
   * Returns the size of a left join from the frequencies of its keys on both sides, without making
   * it.
   */
  private long joinedRows(Star.Link link) {
    Dialect dialect = database.dialect();
    int count = link.keys().size();
    List<String> right = link.keys().stream().map(key -> key.arg(1).sql(dialect)).toList();
    return ask(
            "Join '" + link.name() + "'",
            "SELECT sum(a.c"
                + count
                + " * coalesce(b.n, 1)) FROM ("
                + star.groupBy(
                    Stream.concat(
                            link.keys().stream().map(key -> key.arg(0)), Stream.of(Expr.COUNT_ROWS))
                        .toList(),
                    count,
                    dialect)
                + ") AS a LEFT JOIN (SELECT "
                + IntStream.range(0, count)
                    .mapToObj(i -> right.get(i) + " AS c" + i + ", ")
                    .collect(Collectors.joining())
                + "count(*) AS n FROM "
                + link.table().sql(dialect)
                + " AS "
                + dialect.name(link.name())
                + " GROUP BY "
                + String.join(", ", right)
                + ") AS b ON "
                + IntStream.range(0, count)
                    .mapToObj(i -> "a.c" + i + " = b.c" + i)
                    .collect(Collectors.joining(" AND ")))
        .number(0)
        .longValue();
  }

  /** Returns a warning for each join that some fact rows find no match in. */
  public List<String> warnings(Map<String, Long> unmatched) {
    return unmatched.entrySet().stream()
        .filter(join -> join.getValue() > 0)
        .map(
            join ->
                "Join '"
                    + join.getKey()
                    + "' finds no match for "
                    + Words.count(join.getValue(), "fact row")
                    + ". Such rows are kept, with NULL in its columns.")
        .toList();
  }

  /** Returns each level's type, and refuses a level that the engine cannot compute. */
  public List<String> levelTypes() {
    return types(star.levels(), i -> "Level '" + star.cube().levels().get(i).name() + "'");
  }

  /**
   * Returns the bytes of each aggregate's value, and refuses one that the engine cannot compute.
   */
  public List<Integer> aggregateWidths(List<Expr> aggregates) {
    return widths(
        aggregates.stream()
            .map(aggregate -> aggregate.args().isEmpty() ? aggregate : aggregate.arg(0))
            .toList(),
        types(aggregates, i -> "The aggregate " + aggregates.get(i)));
  }

  /** Returns the mean bytes of each of some values. Those of text are measured, in one scan. */
  List<Integer> widths(List<Expr> values, List<String> types) {
    String length = database.dialect() == Dialect.DUCKDB ? "strlen" : "octet_length";
    List<Expr> means =
        IntStream.range(0, types.size())
            .filter(i -> TypeFamily.width(types.get(i)).isEmpty())
            .mapToObj(i -> Expr.aggregate("avg", Expr.call(length, values.get(i).cast("VARCHAR"))))
            .toList();
    Iterator<@Nullable Object> measured =
        (means.isEmpty()
                ? List.<@Nullable Object>of()
                : ask("Cannot measure " + star.fact().location(), select(means)).rows().get(0))
            .iterator();
    return types.stream()
        .map(
            type ->
                TypeFamily.width(type)
                    .orElseGet(
                        () ->
                            TypeFamily.TEXT_OVERHEAD
                                + (measured.next() instanceof Number mean
                                    ? (int) Math.ceil(mean.doubleValue())
                                    : 0)))
        .toList();
  }

  private List<String> types(List<Expr> expressions, IntFunction<String> place) {
    try {
      return database.query(select(expressions) + " LIMIT 0").types();
    } catch (Database.Refusal e) {
      for (int i = 0; i < expressions.size(); i++) {
        ask(place.apply(i), select(expressions.subList(i, i + 1)) + " LIMIT 0");
      }
      throw new InputException(e.brief(), e);
    }
  }

  /**
   * Finds the level behind a failure that only some row's values cause, and returns the mistake.
   */
  public InputException blame(Database.Refusal refusal) {
    for (int i = 0; i < star.levels().size(); i++) {
      Level level = star.cube().levels().get(i);
      if (level instanceof Level.OfSql) {
        ask(
            "Level '" + level.name() + "'",
            select(List.of(Expr.aggregate("count", star.levels().get(i)))));
      }
    }
    return new InputException(
        "Cannot read " + star.fact().location() + ": " + refusal.brief(), refusal);
  }

  private String select(List<Expr> expressions) {
    return expressions.stream()
        .map(expr -> expr.sql(database.dialect()))
        .collect(
            Collectors.joining(
                ", ", "SELECT ", " FROM " + star.from(expressions, database.dialect())));
  }

  private Database.Rows ask(String place, String sql) {
    try {
      return database.query(sql);
    } catch (Database.Refusal e) {
      throw new InputException(place + ": " + e.brief(), e);
    }
  }
}
