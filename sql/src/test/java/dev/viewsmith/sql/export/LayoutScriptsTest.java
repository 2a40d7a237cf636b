package dev.viewsmith.sql.export;

import static dev.viewsmith.sql.export.Design.run;
import static dev.viewsmith.sql.export.Design.stale;
import static dev.viewsmith.sql.export.Design.value;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutScriptsTest {
  private static Design design(Engine engine) {
    engine.run(Design.SHOP);
    return new Design(engine)
        .level("product", "product")
        .level("store", "store")
        .level("price", "price")
        .view("fine", null, "product", "store", "price")
        .view("coarse", "fine", "store", "price")
        .layOut("fine", List.of(List.of("price"), List.of("store", "price")))
        .layOut("coarse", List.of(List.of("price", "store")));
  }

  private static List<String> indexes(Engine engine, String view) {
    return engine
        .rows(
            "SELECT (indexdef LIKE '%UNIQUE%') || substring(indexdef FROM ' \\(.*') FROM pg_indexes"
                + " WHERE tablename = '"
                + view
                + "' ORDER BY 1")
        .stream()
        .map(row -> row.get(0))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void viewsLieInTheirOrderWhetherBuiltFromFactsOrFromAParent(String name) {
    try (Engine engine = JdbcEngine.open(name)) {
      Scripts scripts = design(engine).create();
      for (Scripts.Kind kind : List.of(Scripts.Kind.CREATE, Scripts.Kind.REFRESH)) {
        assertTrue(Design.text(scripts, kind).contains("ANALYZE"));
      }
      run(engine, scripts, Scripts.Kind.REFRESH);
      assertEquals(
          engine.rows("SELECT * FROM coarse ORDER BY price, store"),
          engine.rows("SELECT * FROM coarse"));
      run(engine, scripts, Scripts.Kind.DROP);
      run(engine, scripts, Scripts.Kind.CREATE);
      assertEquals(
          engine.rows("SELECT * FROM fine ORDER BY price, product, store"),
          engine.rows("SELECT * FROM fine"));
      assertEquals(List.of(), stale(engine, scripts));
    }
  }

  @Test
  void theKeyIsTheFirstIndexAndNoIndexIsMadeTwice() {
    try (Engine engine = JdbcEngine.open("postgres")) {
      Scripts scripts =
          new Scripts(
              design(engine).views(), view -> List.of(List.of(2), List.of(1), List.of(1, 2)));
      run(engine, scripts, Scripts.Kind.CREATE);
      assertEquals(
          List.of("false (store, price)", "true (price, product, store)"), indexes(engine, "fine"));
      engine.run("DELETE FROM sales WHERE store = 1");
      run(engine, scripts, Scripts.Kind.REFRESH);
      assertEquals(
          "21", value(engine, "SELECT reltuples::int FROM pg_class WHERE relname = 'coarse'"));
    }
  }

  @Test
  void theOrderKeepsAnIndexWhereTheKeyIsTooLong() {
    try (Engine engine = JdbcEngine.open("postgres")) {
      Design design = design(engine);
      engine.run(
          "INSERT INTO sales SELECT 1, string_agg(md5(i::text), ''), 1, 1 FROM generate_series(1,"
              + " 120) AS g (i)");
      design.create();
      assertEquals(List.of("false (price)", "false (store, price)"), indexes(engine, "fine"));
    }
  }

  @Test
  void aDbtModelIsSortedAndItsHookIndexesIt() {
    try (Engine engine = JdbcEngine.open("postgres")) {
      String model =
          new DbtProject(design(engine).views()).files().get("models/viewsmith/fine.sql");
      assertTrue(model.endsWith("ORDER BY \"price\", \"product\", \"store\"\n"), model);
      assertTrue(
          model.contains("CREATE INDEX ON {{ this }} (\\\"store\\\", \\\"price\\\")"), model);
    }
  }
}
