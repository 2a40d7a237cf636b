package dev.viewsmith.sql.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DbtProjectTest {
  @Test
  void twoCubesShareAProject() {
    try (Engine engine = JdbcEngine.open("duckdb")) {
      engine.run(Design.SHOP + "; CREATE TABLE returns AS FROM sales");
      Map<String, String> a = new DbtProject(Design.shop(engine).views()).files();
      Map<String, String> b =
          new DbtProject(
                  new Design(engine)
                      .named("Returns", "returns")
                      .join("stores", "stores", "store", "id")
                      .level("product", "product")
                      .view("returns_by_product", null, "product")
                      .views())
              .files();
      assertTrue(Collections.disjoint(a.keySet(), b.keySet()));
      assertTrue(
          a.get("models/viewsmith/shop__sources.yml").contains("name: viewsmith_shop__stores"));
      assertTrue(
          b.get("models/viewsmith/returns__sources.yml")
              .contains("name: viewsmith_returns__stores"));
      assertTrue(
          b.get("tests/viewsmith/returns__joins_1.sql")
              .contains("{{ source('viewsmith_returns__stores', 't') }}"));
      assertTrue(
          a.get("models/viewsmith/total.sql").startsWith("{{ config(materialized='table') }}"));
      assertTrue(a.get("models/viewsmith/total.sql").contains("FROM {{ ref('by_product') }}"));
    }
  }

  @Test
  void aModelForPostgresSetsItsRights() throws IOException {
    try (Engine engine = JdbcEngine.open("postgres")) {
      engine.run(
          Design.SHOP
              + "; CREATE ROLE dbt_guest; GRANT SELECT (product) ON sales TO dbt_guest; ALTER"
              + " DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC");
      String model =
          new DbtProject(
                  new Design(engine)
                      .level("product", "product")
                      .store("sum_qty", "sum(qty)")
                      .view("by_product", null, "product")
                      .views())
              .files()
              .get("models/viewsmith/by_product.sql");
      int end = model.indexOf(") }}\n\n");
      StringBuilder hook = new StringBuilder();
      for (String line :
          model.substring(model.indexOf("post_hook="), end).lines().skip(1).toList()) {
        hook.append(new ObjectMapper().readValue(line, String.class));
      }
      engine.run(
          "CREATE TABLE by_product AS "
              + rendered(model.substring(end + 4))
              + ";"
              + rendered(hook.toString()));
      assertEquals(
          List.of(List.of("true", "false")),
          engine.rows(
              "SELECT has_column_privilege('dbt_guest', 'by_product', 'n', 'SELECT'),"
                  + " has_column_privilege('dbt_guest', 'by_product', 'sum_qty', 'SELECT')"));
    }
  }

  private static String rendered(String template) {
    return template
        .replaceAll("\\{\\{ this .*?}}", "by_product")
        .replaceAll("\\{\\{ source\\('viewsmith_shop__(\\w+)'.*?}}", "$1");
  }
}
