package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tables that one query reads and its conditions on them, until they are matched to the star's
 * joins.
 */
final class Tables {
  private static final Set<String> USUAL_SCHEMAS = Set.of("public", "main", "default");

  private final Star star;
  private final List<Table> tables = new ArrayList<>();
  private final Map<Integer, List<Expr>> leftJoins = new HashMap<>();
  private final Map<String, String> aliases = new HashMap<>();

  /**
   * The conditions of WHERE and of inner joins. After {@link #match}, only those that are not join
   * keys.
   */
  final List<Expr> conditions = new ArrayList<>();

  final Set<String> matched = new TreeSet<>();
  @Nullable String caveat;

  Tables(Star star) {
    this.star = star;
  }

  int count() {
    return tables.size();
  }

  /**
   * Adds one use of a table, and returns its columns. Until matching, their table is the use's
   * number.
   */
  List<Select.Item> add(@Nullable String schema, String name) {
    Table table =
        star.tables().stream()
            .filter(
                each ->
                    Words.fold(each.name()).equals(Words.fold(name))
                        && (schema == null
                            || each.schema() == null
                            || Words.fold(each.schema()).equals(Words.fold(schema))))
            .findFirst()
            .orElseThrow(
                () ->
                    new Declined(
                        "it reads "
                            + (schema == null ? "" : schema + ".")
                            + name
                            + ", which is not a table of the cube"));
    if (schema != null && table.schema() == null && !USUAL_SCHEMAS.contains(Words.fold(schema))) {
      caveat =
          "the cube does not say that its "
              + table.name()
              + " is in the schema "
              + schema
              + "; give the table a 'schema' in the cube file";
    }
    String use = String.valueOf(tables.size());
    tables.add(table);
    return table.columns().stream()
        .map(column -> new Select.Item(Expr.column(use, column.name()), column.name()))
        .toList();
  }

  void leftJoinLast(List<Expr> on) {
    leftJoins.put(tables.size() - 1, on);
  }

  /** Finds which of the star's joins each table is, or declines the query. */
  void match() {
    List<Integer> facts =
        IntStream.range(0, tables.size())
            .filter(use -> tables.get(use).equals(star.fact()))
            .boxed()
            .toList();
    if (facts.isEmpty() || leftJoins.containsKey(facts.get(0))) {
      throw new Declined(
          facts.isEmpty()
              ? "it does not read the fact table " + star.fact().name()
              : "it keeps rows that have no fact, which no view holds");
    }
    aliases.put(String.valueOf(facts.get(0)), star.fact().name());
    for (Star.Link link : star.links()) {
      IntStream.range(0, tables.size())
          .filter(
              use ->
                  !aliases.containsKey(String.valueOf(use))
                      && tables.get(use).equals(link.table())
                      && joins(link, use))
          .findFirst()
          .ifPresent(use -> aliases.put(String.valueOf(use), link.name()));
    }
    for (int use = 0; use < tables.size(); use++) {
      if (!aliases.containsKey(String.valueOf(use))) {
        throw new Declined(
            "it joins "
                + tables.get(use).name()
                + " in another way than the cube does"
                + (leftJoins.containsKey(use)
                    ? ", or has more than the keys in a LEFT JOIN's ON"
                    : ""));
      }
    }
    conditions.replaceAll(this::resolve);
  }

  /** Returns whether a use is joined on exactly a link's keys, and takes those conditions if so. */
  private boolean joins(Star.Link link, int use) {
    List<Expr> available = leftJoins.getOrDefault(use, conditions);
    aliases.put(String.valueOf(use), link.name());
    List<Expr> keys =
        available.stream()
            .filter(
                condition -> link.keys().stream().anyMatch(key -> same(key, resolve(condition))))
            .toList();
    boolean whole =
        link.keys().stream()
            .allMatch(key -> keys.stream().anyMatch(condition -> same(key, resolve(condition))));
    aliases.remove(String.valueOf(use));
    if (!whole || (leftJoins.containsKey(use) && keys.size() < available.size())) {
      return false;
    }
    if (!leftJoins.containsKey(use)) {
      conditions.removeAll(keys);
      matched.add(link.name());
      matched.addAll(star.linksFor(List.of(link.matched())).stream().map(Star.Link::name).toList());
    }
    return true;
  }

  private static boolean same(Expr key, Expr condition) {
    return key.equals(condition) || key.arg(1).op("=", key.arg(0)).equals(condition);
  }

  /** Gives an expression's columns the star's names for their tables. */
  Expr resolve(Expr expr) {
    return expr.mapColumns(
        column ->
            column.qualifier().equals(Select.INNER)
                ? column
                : Expr.column(aliases.getOrDefault(column.qualifier(), "#"), column.name()));
  }
}
