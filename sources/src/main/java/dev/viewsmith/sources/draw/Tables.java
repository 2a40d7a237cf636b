package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tables that a log names, and what their data says of joins. Each thing is asked once. */
final class Tables {
  /** Most columns that are no key repeat within this many rows, which spares reading the rest. */
  private static final int FIRST_ROWS = 10_000;

  final Catalog catalog;

  /** A star with no joins and no levels, which serves to bind names. */
  final Star blank;

  private final Origin origin;
  private final Map<String, Long> rows = new HashMap<>();
  private final Map<List<Object>, Boolean> unique = new HashMap<>();

  Tables(Catalog catalog, Origin origin) {
    this.catalog = catalog;
    this.origin = origin;
    blank = catalog.stars(List.of(cube(catalog.tables().get(0), List.of()))).get(0);
  }

  TableRef ref(Table table) {
    return catalog.reference(table);
  }

  private Cube cube(Table fact, List<Join> joins) {
    return new Cube(
        fact.name(),
        origin.folder(),
        origin.source(),
        origin.driver(),
        origin.workloads(),
        ref(fact),
        joins,
        new Levels(List.of()),
        List.of());
  }

  Star star(Table fact, List<Join> joins) {
    return blank.withCube(cube(fact, joins));
  }

  Database database() {
    return catalog.database();
  }

  long rows(Table table) {
    return rows.computeIfAbsent(
        table.location(),
        unused ->
            database()
                .query("SELECT count(*) FROM " + StarSql.name(table, database().dialect()))
                .number(0)
                .longValue());
  }

  /** Returns whether no two rows of a table agree on some columns. */
  boolean isKey(Table table, Set<String> columns) {
    return unique.computeIfAbsent(
        List.of(table.location(), columns),
        unused ->
            (rows(table) <= FIRST_ROWS || !repeats(table, columns, " LIMIT " + FIRST_ROWS))
                && !repeats(table, columns, ""));
  }

  private boolean repeats(Table table, Set<String> columns, String limit) {
    Dialect dialect = database().dialect();
    List<String> names = columns.stream().sorted().map(dialect::quoted).toList();
    String list = String.join(", ", names);
    return !database()
        .query(
            "SELECT 1 FROM (SELECT "
                + list
                + " FROM "
                + StarSql.name(table, dialect)
                + " WHERE "
                + String.join(" IS NOT NULL AND ", names)
                + " IS NOT NULL"
                + limit
                + ") AS k GROUP BY "
                + list
                + " HAVING count(*) > 1 LIMIT 1")
        .rows()
        .isEmpty();
  }

  /** Returns whether no fact finds two rows in the last of some joins. */
  boolean picksOneRow(Table fact, List<Join> joins) {
    return unique.computeIfAbsent(
        List.of(fact.location(), joins),
        unused -> {
          try {
            StarChecks checks = new StarChecks(star(fact, joins), database());
            return checks.isManyToOne(checks.star().links().get(joins.size() - 1));
          } catch (InputException e) {
            // The condition is the query's own business if it cannot be computed for every fact.
            return false;
          }
        });
  }
}
