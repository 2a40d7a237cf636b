package dev.viewsmith.sql.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A plan made by hand over an engine's tables. The facts are {@code sales}, unless it says
 * otherwise.
 */
public final class Design {
  /** Six hundred sales in four stores, all of which find their store. */
  public static final String SHOP =
      """
      CREATE TABLE stores AS SELECT * FROM (VALUES (1, 'north'), (2, 'north'), (3, 'south'), (4, NULL)) AS t (id, region);
      CREATE TABLE sales AS SELECT CAST(1 + i % 4 AS INTEGER) AS store,
        CASE i % 3 WHEN 0 THEN 'tea' WHEN 1 THEN 'soap' END AS product,
        CAST(1 AS INTEGER) AS qty, CAST(i % 7 * 1.25 AS DECIMAL(8, 2)) AS price
      FROM generate_series(1, 600) AS g (i)
      """;

  private final Engine engine;
  private final List<Join> joins = new ArrayList<>();
  private final Map<String, Level> levels = new LinkedHashMap<>();
  private final Map<String, String> stored = new LinkedHashMap<>(Map.of("n", "count(*)"));
  private final List<Sketch> views = new ArrayList<>();
  private final Map<String, List<List<String>>> layouts = new LinkedHashMap<>();
  private String name = "shop";
  private String fact = "sales";
  private UnaryOperator<Table> described = table -> table;

  private record Sketch(String name, String parent, List<String> levels) {}

  public Design(Engine engine) {
    this.engine = engine;
  }

  /** Returns three views over {@link #SHOP}, each built from the one before. */
  public static Design shop(Engine engine) {
    return new Design(engine)
        .join("stores", "stores", "store", "id")
        .level("product", "product")
        .level("region", "stores.region")
        .store("sum_qty", "sum(qty)")
        .store("max_price", "max(price)")
        .view("by_both", null, "product", "region")
        .view("by_product", "by_both", "product")
        .view("total", "by_product");
  }

  public Design named(String cube, String facts) {
    name = cube;
    fact = facts;
    return this;
  }

  public Design join(String alias, String table, String left, String right) {
    joins.add(new Join(alias, TableRef.of(table), Map.of(left, right)));
    return this;
  }

  public Design level(String level, String column) {
    return level(new Level.OfColumn(level, column));
  }

  public Design level(Level level) {
    levels.put(level.name(), level);
    return this;
  }

  public Design store(String column, String aggregate) {
    stored.put(column, aggregate);
    return this;
  }

  public Design view(String view, String parent, String... grouped) {
    views.add(new Sketch(view, parent, List.of(grouped)));
    return this;
  }

  /** Gives a view some indexes, of which the first is its order. */
  public Design layOut(String view, List<List<String>> indexes) {
    layouts.put(view, indexes);
    return this;
  }

  private Layout layout(String view) {
    List<String> names = List.copyOf(levels.keySet());
    List<List<Integer>> indexes =
        layouts.getOrDefault(view, List.of()).stream()
            .map(index -> index.stream().map(names::indexOf).toList())
            .toList();
    return indexes.isEmpty() ? Layout.NONE : new Layout(indexes.get(0), indexes);
  }

  public Design describing(UnaryOperator<Table> change) {
    described = change;
    return this;
  }

  public ViewSet views() {
    Levels all =
        new Levels(
            levels.values().stream()
                .map(level -> new Dimension(level.name(), List.of(List.of(level))))
                .toList());
    Cube cube =
        new Cube(
            name,
            Path.of("."),
            engine.source(),
            null,
            List.of(),
            TableRef.of(fact),
            joins,
            all,
            List.of());
    List<Table> tables =
        cube.tables().stream()
            .map(table -> described.apply(engine.table(table.location())))
            .toList();
    Star star =
        new Star(
                cube,
                tables,
                tables.get(0).placement() == null
                    ? EngineNotes.NONE
                    : engine.dialect().notes(tables.get(0), engine))
            .in(engine.dialect());
    List<ViewSet.Stored> columns =
        stored.entrySet().stream()
            .map(
                column ->
                    new ViewSet.Stored(
                        column.getKey(), (Expr.Aggregate) star.expression(column.getValue())))
            .toList();
    return new ViewSet(
        star,
        Set.of(),
        views.stream()
            .map(
                view ->
                    new ViewSet.Built(
                        view.name(),
                        all.view(view.levels()),
                        0,
                        columns,
                        view.parent(),
                        layout(view.name())))
            .toList());
  }

  public Scripts scripts() {
    return new Scripts(
        views(),
        view ->
            view.levels().isTotal()
                ? List.of()
                : List.of(List.of(view.levels().levels()[view.levels().size() - 1])));
  }

  public static String text(Scripts scripts, Scripts.Kind kind) {
    return scripts.text(scripts.statements(kind), kind);
  }

  /** Runs a script, and leaves the session fit for use if it fails. */
  public static void run(Engine engine, Scripts scripts, Scripts.Kind kind) {
    try {
      engine.run(text(scripts, kind));
    } catch (Engine.Failure e) {
      if (engine.dialect().ddl().hasTransactions()) {
        engine.run("ROLLBACK");
      }
      throw e;
    }
  }

  /** Creates the views, and returns their scripts. */
  public Scripts create() {
    Scripts scripts = scripts();
    run(engine, scripts, Scripts.Kind.CREATE);
    return scripts;
  }

  /** Returns the views that the check script finds out of step. */
  public static List<String> stale(Engine engine, Scripts scripts) {
    Engine.Result result = engine.run(text(scripts, Scripts.Kind.CHECK));
    assertEquals(List.of("view_name", "in_step"), result.columns());
    assertEquals(scripts.cubes().get(0).views().size(), result.rows().size());
    return result.rows().stream()
        .filter(row -> !(Boolean) row.get(1))
        .map(row -> (String) row.get(0))
        .toList();
  }

  public static String value(Engine engine, String query) {
    return engine.rows(query).get(0).get(0);
  }

  /** Runs a script that must fail with some words, apart from those in the script itself. */
  public static void assertStops(Engine engine, Scripts scripts, Scripts.Kind kind, String words) {
    String message =
        assertThrows(Engine.Failure.class, () -> run(engine, scripts, kind))
            .getCause()
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
