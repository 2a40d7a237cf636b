package dev.viewsmith.sql.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalciteModelTest {
  private static final String FLIGHTS =
      """
      CREATE TABLE country AS SELECT * FROM (VALUES (0, 'c0'), (1, 'c1')) AS t (id, name);
      CREATE TABLE airport AS SELECT * FROM (VALUES (0, 0, 'p0'), (1, 1, 'p1')) AS t (id, country, city);
      CREATE TABLE carrier AS SELECT 1::bigint AS id, 'AA'::varchar(5) AS code, 'fly' AS brand;
      CREATE TABLE flights AS SELECT 0 AS origin, 1 AS destination, 1 AS carrier, 'AA'::varchar(9) AS code
      """;

  @TempDir Path folder;

  /** Returns the one row of the one tile that Calcite builds. */
  private List<String> tile(CalciteModel model) throws IOException, SQLException {
    Path file = Files.writeString(folder.resolve("model.json"), model.json());
    try (Connection calcite = DriverManager.getConnection("jdbc:calcite:model=" + file);
        ResultSet tiles = calcite.getMetaData().getTables(null, "viewsmith_tiles", "m%", null);
        Statement statement = calcite.createStatement()) {
      assertTrue(tiles.next());
      try (ResultSet row =
          statement.executeQuery(
              "SELECT * FROM \"viewsmith_tiles\".\"" + tiles.getString(3) + "\"")) {
        assertTrue(row.next());
        List<String> values = new ArrayList<>();
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
          values.add(row.getString(i));
        }
        return values;
      }
    }
  }

  @Test
  void joinsThatALatticeWouldGetWrongAreLeftOut() throws IOException, SQLException {
    try (Engine engine = JdbcEngine.open("postgres")) {
      engine.run(FLIGHTS);
      Design design =
          new Design(engine)
              .named("air", "flights")
              .join("start", "airport", "origin", "id")
              .join("finish", "airport", "destination", "id")
              .join("home", "country", "start.country", "id")
              .join("airline", "carrier", "carrier", "id")
              .join("coded", "carrier", "code", "code")
              .level("from_city", "start.city")
              .level("to_city", "finish.city")
              .level("from_country", "home.name")
              .level("brand", "airline.brand")
              .level("coded_brand", "coded.brand")
              .view("routes", null, "from_city", "to_city", "from_country", "brand", "coded_brand");
      CalciteModel model = new CalciteModel(design.views(), engine.source(), 1);
      assertTrue(
          model
              .warnings()
              .contains(
                  "Calcite's lattice leaves out the join 'home': it hangs on airport, which is"
                      + " joined twice."),
          model.warnings().toString());
      assertTrue(
          model
              .warnings()
              .contains(
                  "Calcite's lattice leaves out the join 'airline': its keys are of two types."));
      assertTrue(
          model
              .warnings()
              .contains(
                  "Calcite's lattice leaves out the join 'finish': 'start' already joins"
                      + " airport."));
      assertEquals(List.of("p0", "1"), tile(model));
    }
  }

  @Test
  void aVariableInTheUrlIsWarnedOf() {
    try (Engine engine = JdbcEngine.open("duckdb")) {
      engine.run(Design.SHOP);
      assertTrue(
          new CalciteModel(
                  Design.shop(engine).views(), "jdbc:postgresql:shop?password=${PGPASSWORD}", 1)
              .warnings()
              .get(0)
              .contains("jdbcPassword"));
    }
  }
}
