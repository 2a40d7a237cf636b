package dev.viewsmith.spark;

import static dev.viewsmith.sql.export.Design.assertStops;
import static dev.viewsmith.sql.export.Design.run;
import static dev.viewsmith.sql.export.Design.stale;
import static dev.viewsmith.sql.export.Design.value;
import static dev.viewsmith.sql.export.Scripts.Kind.CREATE;
import static dev.viewsmith.sql.export.Scripts.Kind.DROP;
import static dev.viewsmith.sql.export.Scripts.Kind.REFRESH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.Warehouse;
import dev.viewsmith.sql.export.DbtProject;
import dev.viewsmith.sql.export.Design;
import dev.viewsmith.sql.export.Migration;
import dev.viewsmith.sql.export.Scripts;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SparkScriptsTest {
  private static final String TABLES =
      """
      CREATE TABLE stores USING parquet AS SELECT * FROM VALUES (1, 'north'), (2, NULL) AS t (id, region);
      CREATE TABLE sales USING parquet AS SELECT *, TIMESTAMP '2024-01-02 01:00:00Z' AS ts FROM VALUES
        (1, 'tea', 9000000000000000000, 0.1D), (2, 'tea', 9000000000000000000, double('NaN')), (2, NULL, 1, double('inf'))
        AS t (store, product, qty, price)
      """;

  @Test
  void viewsAreBuiltAndCheckedInAnyZone() {
    try (Engine engine = SparkEngine.open()) {
      engine.run(TABLES + "; SET TIME ZONE 'America/New_York'");
      Scripts scripts =
          new Design(engine)
              .describing(Warehouse::asCopy)
              .join("stores", "stores", "store", "id")
              .level("region", "stores.region")
              .level(new Level.OfTime("sold", "ts", Grain.DAY, "Europe/Paris"))
              .store("sum_qty", "sum(qty)")
              .store("sum_price", "sum(price)")
              .store("last_product", "max(product)")
              .view("by_both", null, "region", "sold")
              .view("total", "by_both")
              .create();
      assertEquals("America/New_York", value(engine, "SELECT current_timezone()"));
      assertEquals(
          "2024-01-02 00:00:00", value(engine, "SELECT CAST(sold AS STRING) FROM by_both"));
      assertEquals("18000000000000000001", value(engine, "SELECT sum_qty FROM total"));
      engine.run("SET TIME ZONE 'Asia/Tokyo'");
      assertEquals(List.of(), stale(engine, scripts));
      engine.run("INSERT OVERWRITE TABLE stores VALUES (1, 'south'), (2, NULL)");
      assertEquals(List.of("by_both"), stale(engine, scripts));
      run(engine, scripts, REFRESH);
      assertEquals(List.of(), stale(engine, scripts));
      engine.run("INSERT INTO stores VALUES (9, 'a'), (9, 'b')");
      assertEquals(List.of("by_both", "total"), stale(engine, scripts));
      assertStops(engine, scripts, REFRESH, "occurs twice");
      run(engine, scripts, DROP);
    }
  }

  @Test
  void aTableKeepsItsDatabaseAndAViewNeedsAnAsciiName() {
    try (Engine engine = SparkEngine.open();
        Engine elsewhere = SparkEngine.open()) {
      elsewhere.run(TABLES);
      String database = value(elsewhere, "SELECT current_database()");
      Design design =
          new Design(engine)
              .named("shop", database + ".sales")
              .level("größe", "product")
              .view("by_size", null, "größe");
      assertEquals(List.of(), stale(engine, design.create()));
      assertTrue(
          new DbtProject(design.views())
              .files()
              .get("models/viewsmith/shop__sources.yml")
              .contains("schema: \"" + database + "\""));
      Scripts scripts = design.view("größe", null).scripts();
      assertTrue(
          assertThrows(InputException.class, () -> scripts.statements(CREATE))
              .getMessage()
              .contains("ASCII"));
    }
  }

  @Test
  void aMigrationDropsOnlyOurTablesAndKeptOnesAreRefreshedByName() {
    try (Engine engine = SparkEngine.open()) {
      engine.run(TABLES);
      Design old =
          new Design(engine)
              .level("store", "store")
              .level("product", "product")
              .store("n", "count(*)")
              .view("by_both", null, "store", "product")
              .view("by_store", "by_both", "store");
      old.create();
      Scripts scripts =
          new Design(engine)
              .level("product", "product")
              .level("store", "store")
              .store("n", "count(*)")
              .view("by_both", null, "store", "product")
              .view("by_product", null, "product")
              .scripts();
      List<String> migrate =
          scripts.statements(
              new Migration(Migration.describe(List.of(old.views())), Set.of("by_both")));
      engine.run(
          "ALTER TABLE by_store RENAME TO ours; CREATE TABLE by_store USING parquet AS SELECT 1 AS"
              + " store");
      assertTrue(
          assertThrows(RuntimeException.class, () -> migrate.forEach(engine::run))
              .getMessage()
              .contains("by_store is not the view"));
      engine.run("DROP TABLE by_store; ALTER TABLE ours RENAME TO by_store");
      migrate.forEach(engine::run);
      assertThrows(RuntimeException.class, () -> engine.run("SELECT * FROM by_store"));
      run(engine, scripts, REFRESH);
      assertEquals(List.of(), stale(engine, scripts));
    }
  }
}
