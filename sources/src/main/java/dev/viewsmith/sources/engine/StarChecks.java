package dev.viewsmith.sources.engine;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a star against its data, in whichever engine holds it. */
public record StarChecks(Star star, Database database) {
  /**
   * A join that is not many-to-one mostly shows it within this many facts, and could be huge for
   * all.
   */
  private static final int FIRST_FACTS = 1000;

  public StarChecks {
    star = star.in(database.dialect());
  }

  private StarSql sql() {
    return new StarSql(star);
  }

  /**
   * Refuses an empty table and a key that occurs twice, and returns the fact rows that find no
   * match in each join.
   */
  public Map<String, Long> unmatchedRows() {
    Dialect dialect = database.dialect();
    for (Table table : star.tables()) {
      if (ask(
              "Cannot read " + table.location(),
              "SELECT 1 FROM " + StarSql.name(table, dialect) + " LIMIT 1")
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
    List<Expr> matched = star.links().stream().map(Link::matched).toList();
    Database.Rows counts =
        ask(
            "Cannot join the tables",
            matched.stream()
                .map(match -> "count(CASE WHEN NOT (" + sql().write(match) + ") THEN 1 END)")
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + sql().from(matched))));
    for (int i = 0; i < matched.size(); i++) {
      unmatched.put(star.links().get(i).name(), counts.number(i).longValue());
    }
    return unmatched;
  }

  /** Returns whether no fact finds two rows in a join. */
  public boolean isManyToOne(Link link) {
    return link.conditions().isEmpty()
        ? repeatedKey(link).isEmpty()
        : addedRows(
                    link,
                    Optional.of(
                        "(SELECT * FROM "
                            + StarSql.name(star.fact(), database.dialect())
                            + " LIMIT "
                            + FIRST_FACTS
                            + ")"))
                <= 0
            && addedRows(link, Optional.empty()) == 0;
  }

  private long addedRows(Link link, Optional<String> facts) {
    return ask(
            "Join '" + link.name() + "'",
            "SELECT (SELECT count(*) FROM "
                + sql().from(List.of(link.matched()), facts)
                + ") - (SELECT count(*) FROM "
                + sql().from(List.of(), facts)
                + ")")
        .number(0)
        .longValue();
  }

  /** Returns the count and the values of the first key that occurs twice, if one does. */
  private List<List<@Nullable Object>> repeatedKey(Link link) {
    Dialect dialect = database.dialect();
    List<Expr> keys = link.keys().stream().map(key -> key.arg(1)).toList();
    String list = keys.stream().map(key -> sql().write(key)).collect(Collectors.joining(", "));
    return ask(
            "Join '" + link.name() + "'",
            "SELECT count(*), "
                + list
                + " FROM "
                + StarSql.name(link.table(), dialect)
                + " AS "
                + dialect.quoted(link.name())
                + keys.stream()
                    .map(key -> sql().write(key) + " IS NOT NULL")
                    .collect(Collectors.joining(" AND ", " WHERE ", ""))
                + " GROUP BY "
                + list
                + " HAVING count(*) > 1 ORDER BY "
                + list
                + " LIMIT 1")
        .rows();
  }

  private void checkUnique(Link link) {
    if (!link.conditions().isEmpty()) {
      long added = addedRows(link, Optional.empty());
      if (added > 0) {
        throw new InputException(
            "Join '"
                + link.name()
                + "': some facts match more than one row of "
                + link.table().location()
                + ", so the join adds "
                + Words.count(added, "row")
                + ". Make its condition pick one row for each fact.");
      }
      return;
    }
    List<Expr> keys = link.keys().stream().map(key -> key.arg(1)).toList();
    List<List<@Nullable Object>> twice = repeatedKey(link);
    if (!twice.isEmpty()) {
      String key =
          IntStream.range(0, keys.size())
              .mapToObj(i -> keys.get(i).columns().get(0).name() + " = " + twice.get(0).get(i + 1))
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
  private long joinedRows(Link link) {
    Dialect dialect = database.dialect();
    int count = link.keys().size();
    List<String> right = link.keys().stream().map(key -> sql().write(key.arg(1))).toList();
    return ask(
            "Join '" + link.name() + "'",
            "SELECT sum(a.c"
                + count
                + " * coalesce(b.n, 1)) FROM ("
                + sql()
                    .groupBy(
                        Stream.concat(
                                link.keys().stream().map(key -> key.arg(0)),
                                Stream.of(Exprs.COUNT_ROWS))
                            .toList(),
                        count)
                + ") AS a LEFT JOIN (SELECT "
                + IntStream.range(0, count)
                    .mapToObj(i -> right.get(i) + " AS c" + i + ", ")
                    .collect(Collectors.joining())
                + "count(*) AS n FROM "
                + StarSql.name(link.table(), dialect)
                + " AS "
                + dialect.quoted(link.name())
                + " GROUP BY "
                + String.join(", ", right)
                + ") AS b ON "
                + IntStream.range(0, count)
                    .mapToObj(i -> "a.c" + i + " = b.c" + i)
                    .collect(Collectors.joining(" AND ")))
        .number(0)
        .longValue();
  }

  /** Warns of each join that some fact rows find no match in. */
  public List<String> warnings(Map<String, Long> unmatched) {
    List<String> lossy =
        unmatched.entrySet().stream()
            .filter(join -> join.getValue() > 0)
            .map(join -> join.getKey() + " (" + Words.number((double) join.getValue()) + ")")
            .toList();
    return lossy.size() > 2
        ? List.of(
            "Some fact rows find no match in these joins, and are kept with NULL in their columns: "
                + String.join(", ", lossy)
                + ".")
        : unmatched.entrySet().stream()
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
  public List<Integer> aggregateWidths(List<Expr.Aggregate> aggregates) {
    return widths(
        aggregates.stream().map(AggregateFunctions::value).toList(),
        types(aggregates, i -> "The aggregate " + SqlWriter.describe(aggregates.get(i))));
  }

  /** Returns the mean bytes of each of some values. Those of text are measured, in one scan. */
  List<Integer> widths(List<Expr> values, List<String> types) {
    String length = database.dialect().byteLength();
    List<Expr> means =
        IntStream.range(0, types.size())
            .filter(i -> PortableTypes.read(types.get(i)).width().isEmpty())
            .<Expr>mapToObj(
                i -> Exprs.aggregate("avg", Exprs.call(length, values.get(i).cast(SqlTypes.TEXT))))
            .toList();
    Iterator<@Nullable Object> measured =
        (means.isEmpty()
                ? List.<@Nullable Object>of()
                : ask("Cannot measure " + star.fact().location(), select(means)).rows().get(0))
            .iterator();
    return types.stream()
        .map(
            type ->
                PortableTypes.read(type)
                    .width()
                    .orElseGet(
                        () ->
                            TypeFamily.TEXT_OVERHEAD
                                + (measured.next() instanceof Number mean
                                    ? (int) Math.ceil(mean.doubleValue())
                                    : 0)))
        .toList();
  }

  private List<String> types(List<? extends Expr> expressions, IntFunction<String> place) {
    if (expressions.isEmpty()) {
      return List.of();
    }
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
            select(List.of(Exprs.aggregate("count", star.levels().get(i)))));
      }
    }
    return new InputException(
        "Cannot read " + star.fact().location() + ": " + refusal.brief(), refusal);
  }

  private String select(List<? extends Expr> expressions) {
    return sql().select(expressions, Optional.empty());
  }

  private Database.Rows ask(String place, String sql) {
    try {
      return database.query(sql);
    } catch (Database.Refusal e) {
      throw new InputException(place + ": " + e.brief(), e);
    }
  }
}
