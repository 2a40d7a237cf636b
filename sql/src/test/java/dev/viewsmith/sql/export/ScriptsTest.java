package dev.viewsmith.sql.export;

import static dev.viewsmith.sql.export.Design.assertStops;
import static dev.viewsmith.sql.export.Design.run;
import static dev.viewsmith.sql.export.Design.stale;
import static dev.viewsmith.sql.export.Design.value;
import static dev.viewsmith.sql.export.Scripts.Kind.CREATE;
import static dev.viewsmith.sql.export.Scripts.Kind.DROP;
import static dev.viewsmith.sql.export.Scripts.Kind.REFRESH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsTest {
  private static final List<String> ALL = List.of("by_both", "by_product", "total");

  private static Engine shop(String name) {
    Engine engine = JdbcEngine.open(name);
    engine.run(Design.SHOP);
    return engine;
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void viewsAreCreatedRefreshedAndDropped(String name) {
    try (Engine engine = shop(name)) {
      Scripts scripts = Design.shop(engine).create();
      assertEquals(List.of(), stale(engine, scripts));
      assertEquals(
          engine.run("SELECT n, sum_qty FROM by_both").types(),
          engine.run("SELECT n, sum_qty FROM total").types());
      engine.run("INSERT INTO sales VALUES (4, NULL, 50, 1)");
      assertEquals(ALL, stale(engine, scripts));
      run(engine, scripts, REFRESH);
      assertEquals(List.of(), stale(engine, scripts));
      assertEquals("650", value(engine, "SELECT sum_qty FROM total"));
      run(engine, scripts, DROP);
      run(engine, scripts, DROP);
      run(engine, scripts, CREATE);
    }
  }

  @ParameterizedTest
  @CsvSource({"duckdb, TABLE, DROP", "duckdb, TABLE, REFRESH", "postgres, MATERIALIZED VIEW, DROP"})
  void anotherObjectUnderAViewsNameIsLeftAlone(String name, String object, Scripts.Kind kind) {
    try (Engine engine = shop(name)) {
      Scripts scripts = Design.shop(engine).create();
      engine.run("DROP " + object + " total; CREATE " + object + " total AS SELECT 7 AS mine");
      assertStops(engine, scripts, kind, "total is not the view that was planned");
      assertEquals("7", value(engine, "SELECT mine FROM total"));
      assertEquals("600", value(engine, "SELECT sum(sum_qty) FROM by_both"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void checkNoticesChangesThatKeepTheTotals(String name) {
    try (Engine engine = shop(name)) {
      Scripts scripts = Design.shop(engine).create();
      engine.run("UPDATE stores SET region = 'south' WHERE id = 2");
      assertEquals(List.of("by_both"), stale(engine, scripts));
      run(engine, scripts, REFRESH);
      engine.run("UPDATE sales SET price = 99 WHERE product IS NULL");
      assertEquals(ALL, stale(engine, scripts));
      engine.run("DELETE FROM sales");
      assertEquals(ALL, stale(engine, scripts));
      run(engine, scripts, REFRESH);
      assertEquals(List.of(), stale(engine, scripts));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          duckdb   | INSERT INTO stores VALUES (9, 'a'), (9, 'b') | occurs twice
          postgres | INSERT INTO stores VALUES (9, 'a'), (9, 'b') | occurs twice
          duckdb   | DELETE FROM stores WHERE id = 4              | no match
          postgres | DELETE FROM stores WHERE id = 4              | no match
          """)
  void aBrokenJoinFailsTheCheckAndStopsTheRefresh(String name, String change, String words) {
    try (Engine engine = shop(name)) {
      Scripts scripts = Design.shop(engine).create();
      engine.run(change);
      assertEquals(ALL, stale(engine, scripts));
      assertStops(engine, scripts, REFRESH, words);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "duckdb, DOUBLE",
    "duckdb, REAL",
    "postgres, DOUBLE PRECISION",
    "postgres, REAL",
    "postgres, NUMERIC"
  })
  void checkTellsNumbersFromNanAndInfinity(String name, String type) {
    try (Engine engine = JdbcEngine.open(name)) {
      engine.run(
          "CREATE TABLE sales (k INTEGER, x "
              + type
              + "); INSERT INTO sales VALUES (1, 1), (2, 2)");
      Scripts scripts =
          new Design(engine)
              .level("k", "k")
              .store("sum_x", "sum(x)")
              .view("by_k", null, "k")
              .create();
      List<String> values = List.of("'NaN'", "'Infinity'", "'-Infinity'", "NULL", "0", "50");
      for (String stored : values) {
        engine.run("UPDATE sales SET x = " + stored + " WHERE k = 1");
        run(engine, scripts, REFRESH);
        for (String now : values) {
          engine.run("UPDATE sales SET x = " + now + " WHERE k = 1");
          assertEquals(
              now.equals(stored), stale(engine, scripts).isEmpty(), stored + " became " + now);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void checkAllowsForRoundingAndVariancesAreRolledUp(String name) {
    try (Engine engine = JdbcEngine.open(name)) {
      engine.run(
          "CREATE TABLE sales AS SELECT i % 7 AS k, CAST(19.99 AS REAL) AS x, CAST(CASE i % 2 WHEN"
              + " 0 THEN 1e12 ELSE -1e12 END AS DOUBLE PRECISION) + 0.1 AS y FROM"
              + " generate_series(1, 300000) AS g (i)");
      Scripts scripts =
          new Design(engine)
              .level("k", "k")
              .store("sum_x", "sum(x)")
              .store("sum_y", "sum(y)")
              .store("count_y", "count(y)")
              .store("var_y", "var_pop(y)")
              .view("by_k", null, "k")
              .view("total", "by_k")
              .create();
      assertEquals(List.of(), stale(engine, scripts));
      assertEquals("true", value(engine, "SELECT abs(var_y / 1e24 - 1) < 1e-9 FROM total"));
      engine.run("UPDATE sales SET x = 40 WHERE k = 1");
      assertEquals(List.of("by_k", "total"), stale(engine, scripts));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void checkPassesOverALevelThatDependsOnTheSession(String name) {
    try (Engine engine = shop(name)) {
      engine.run("ALTER TABLE sales ADD COLUMN ts TIMESTAMPTZ DEFAULT '2024-01-01 20:00:00+00'");
      Scripts scripts =
          new Design(engine)
              .level("product", "product")
              .level(new Level.OfSql("sold", "CAST(ts AS DATE)"))
              .level(new Level.OfTime("paris", "ts", Grain.DAY, "Europe/Paris"))
              .view("by_day", null, "product", "sold", "paris")
              .create();
      engine.run("SET TIME ZONE 'Asia/Tokyo'");
      assertEquals(List.of(), stale(engine, scripts));
      engine.run("UPDATE sales SET product = 'lamp' WHERE product = 'tea'");
      assertEquals(List.of("by_day"), stale(engine, scripts));
    }
  }

  @Test
  void checkTakesAnySpellingOfTextThatIgnoresCase() {
    try (Engine engine = JdbcEngine.open("duckdb")) {
      engine.run(
          "CREATE TABLE sales (brand TEXT COLLATE nocase); INSERT INTO sales VALUES ('Acme'),"
              + " ('ACME')");
      Scripts scripts =
          new Design(engine).level("brand", "brand").view("by_brand", null, "brand").create();
      engine.run("DELETE FROM sales; INSERT INTO sales VALUES ('ACME'), ('Acme')");
      assertEquals(List.of(), stale(engine, scripts));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void anyNameMayStandInAScript(String name) {
    try (Engine engine = JdbcEngine.open(name)) {
      String odd = "it's 100%s $viewsmith$ {x}\\";
      String column = engine.dialect().quoted(odd);
      engine.run(
          "CREATE SCHEMA mart; CREATE TABLE mart.views AS SELECT 1 AS target, 2 AS "
              + column
              + "; CREATE TABLE old AS SELECT 1 AS id, 2 AS keys");
      Scripts scripts =
          new Design(engine)
              .named("odd", "mart.views")
              .join("old", "old", "target", "id")
              .level(odd, odd)
              .level("r", "old.keys")
              .store("who", "sum(" + column + ")")
              .view(odd, null, odd, "r")
              .create();
      run(engine, scripts, REFRESH);
      assertEquals(List.of(), stale(engine, scripts));
    }
  }

  @Test
  void filesAreReadInUtcAndTheSessionKeepsItsZone(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("sales.csv"), "ts,k\n2024-01-01 00:30:00,1\n");
    FilePart part =
        new FilePart(
            FilePart.Format.CSV,
            List.of(file.toString()),
            List.of("ts", "k"),
            new FilePart.CsvLayout(",", 1, "UTF-8", null, false));
    try (Engine engine = JdbcEngine.open("duckdb")) {
      engine.run("CREATE TABLE sales (ts TIMESTAMPTZ, k INTEGER)");
      Design design =
          new Design(engine)
              .level(new Level.OfTime("sold", "ts", Grain.DAY, null))
              .view("by_day", null, "sold");
      assertFalse(Design.text(design.scripts(), CREATE).contains("SET "));
      Scripts scripts =
          design
              .describing(
                  table ->
                      new Table(
                          "sales",
                          null,
                          "sales",
                          List.of(
                              new TableColumn("ts", "TIMESTAMPTZ", null),
                              new TableColumn("k", "INTEGER", null)),
                          List.of(part)))
              .scripts();
      engine.run("DROP TABLE sales; SET TIME ZONE 'Asia/Tokyo'");
      run(engine, scripts, CREATE);
      run(engine, scripts, REFRESH);
      assertEquals("2024-01-01 00:00:00", value(engine, "SELECT CAST(sold AS TEXT) FROM by_day"));
      assertEquals("Asia/Tokyo", value(engine, "SELECT current_setting('TimeZone')"));
    }
  }
}
