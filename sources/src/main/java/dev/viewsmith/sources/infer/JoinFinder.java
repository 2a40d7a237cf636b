package dev.viewsmith.sources.infer;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the many-to-one joins that lead out from a fact table: declared keys, or names that the
 * values confirm.
 */
record JoinFinder(
    Catalog catalog,
    Map<Table, Long> rows,
    Map<Table, TableRef> refs,
    Predicate<String> inWorkload) {
  /**
   * The share of the keys given that must find a row, where the names agree and where they do not.
   */
  private static final double MATCHED_BY_NAME = 0.5;

  private static final double MATCHED_BY_VALUE = 0.9;
  private static final int ROWS_TRIED = 20_000;

  private record Candidate(String column, TableColumn key, double score) {}

  List<Join> from(Table fact) {
    List<Join> joins = new ArrayList<>();
    List<Table> reached = new ArrayList<>(List.of(fact));
    for (int next = 0; next < reached.size(); next++) {
      Table from = reached.get(next);
      String prefix = next == 0 ? "" : from.name() + ".";
      for (Table table : catalog.tables()) {
        Map<String, String> keys = new LinkedHashMap<>();
        if (!reached.contains(table) && rows.getOrDefault(table, 0L) > 0) {
          keys(from, table, next == 0).forEach((column, key) -> keys.put(prefix + column, key));
        }
        if (!keys.isEmpty()) {
          joins.add(new Join(table.name(), requireNonNull(refs.get(table)), keys));
          reached.add(table);
        }
      }
    }
    return joins;
  }

  private Map<String, String> keys(Table from, Table table, boolean fromFact) {
    List<List<String>> declared =
        catalog.foreignKeys(from).stream().filter(key -> key.get(1).equals(table.name())).toList();
    if (!declared.isEmpty()) {
      String name =
          declared.stream()
              .filter(key -> inWorkload.test(key.get(0)))
              .findFirst()
              .orElse(declared.get(0))
              .get(3);
      return declared.stream()
          .filter(key -> key.get(3).equals(name))
          .collect(
              Collectors.toMap(
                  key -> key.get(0), key -> key.get(2), (a, b) -> a, LinkedHashMap::new));
    }
    Map<TableColumn, Boolean> unique = new HashMap<>();
    List<Candidate> candidates = new ArrayList<>();
    for (TableColumn key : table.columns()) {
      for (TableColumn column : from.columns()) {
        boolean named = namesAgree(column.name(), table.name(), key.name());
        // Small integers fall within any table's ids, so without a name only codes can show a join.
        boolean codes =
            fromFact
                && key.equals(table.columns().get(0))
                && key.family() == TypeFamily.TEXT
                && column.family() == TypeFamily.TEXT;
        boolean keyLike =
            Stream.of(key, column)
                .allMatch(
                    each ->
                        each.family() == TypeFamily.INTEGER
                            || each.family() == TypeFamily.TEXT
                            || each.family() == TypeFamily.DATE);
        if ((named || codes)
            && keyLike
            && unique.computeIfAbsent(key, unused -> isUnique(table, key))) {
          Database.Rows found = matches(from, column, table, key);
          double share = found.number(0).doubleValue() / Math.max(1, found.number(1).doubleValue());
          if (share >= (named ? MATCHED_BY_NAME : MATCHED_BY_VALUE)) {
            candidates.add(
                new Candidate(
                    column.name(),
                    key,
                    (named ? 4 : 0)
                        + (inWorkload.test(column.name()) ? 2 : 0)
                        + found.number(2).doubleValue() / requireNonNull(rows.get(table))));
          }
        }
      }
    }
    return candidates.stream()
        .max(Comparator.comparingDouble(Candidate::score))
        .map(best -> Map.of(best.column(), best.key().name()))
        .orElse(Map.of());
  }

  private static String bare(String name) {
    return Words.fold(name)
        .replaceFirst("^[a-z]{1,2}_(?=.{3})", "")
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }

  static boolean namesAgree(String column, String table, String key) {
    String thing =
        bare(table).replaceFirst("^dim", "").replaceFirst("ies$", "y").replaceFirst("(?<!s)s$", "");
    boolean generic = bare(key).matches("id|key|code|no|name");
    return (!generic && bare(column).endsWith(bare(key)))
        || ((generic || bare(key).startsWith(thing))
            && bare(column)
                .matches(
                    ".*"
                        + Pattern.quote(thing)
                        + "(id|key|code|no|"
                        + Pattern.quote(bare(key))
                        + ")?"));
  }

  private boolean isUnique(Table table, TableColumn key) {
    Dialect dialect = catalog.database().dialect();
    Database.Rows counts =
        catalog
            .database()
            .query(
                "SELECT count("
                    + dialect.quoted(key.name())
                    + "), count(DISTINCT "
                    + dialect.quoted(key.name())
                    + ") FROM "
                    + StarSql.name(table, dialect));
    return counts.number(0).longValue() == counts.number(1).longValue();
  }

  /**
   * Returns the rows tried that find a match, those that have a key, and the keys that they reach.
   */
  private Database.Rows matches(Table from, TableColumn column, Table table, TableColumn key) {
    Dialect dialect = catalog.database().dialect();
    return catalog
        .database()
        .query(
            "SELECT count(b.k), count(a.k), count(DISTINCT b.k) FROM (SELECT CAST("
                + dialect.quoted(column.name())
                + " AS VARCHAR) AS k FROM "
                + StarSql.name(from, dialect)
                + " LIMIT "
                + ROWS_TRIED
                + ") AS a LEFT JOIN (SELECT CAST("
                + dialect.quoted(key.name())
                + " AS VARCHAR) AS k FROM "
                + StarSql.name(table, dialect)
                + ") AS b ON a.k = b.k");
  }
}
