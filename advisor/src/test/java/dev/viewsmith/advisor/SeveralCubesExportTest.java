package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.lattice.api.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Building and using the views of several cubes, on real engines. */
class SeveralCubesExportTest {
  @TempDir Path folder;

  private static Map<Object, Object> inStep(Connection connection, Plan plan, String target)
      throws SQLException {
    return Engines.query(
            connection, plan.export(ExportRequest.to(target).withScript("check")).text())
        .rows()
        .stream()
        .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "duckdb", "postgres"})
  void aStatementThatReadsTwoFactTablesGainsFromBoth(String kind) throws IOException, SQLException {
    Retail retail = Retail.in(kind, folder);
    Plan plan = retail.plan(AdviceRequest.defaults().withCost("rows"));
    Rewrites rewrites = plan.rewrite(Retail.QUERIES, plan.dialect());
    assertEquals(
        List.of("orders_by_region", "refunds_by_region"), rewrites.queries().get(0).views());
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      Verification outcome = runner.verify(List.of(), 100);
      assertEquals(0, outcome.mismatches());
      assertEquals(List.of(), outcome.warnings());
      assertEquals(4, outcome.queries().stream().filter(query -> query.view() != null).count());
      assertEquals(plan.outlook().speedUp(), outcome.predictedSpeedUp(), 1e-9);
      outcome.views().forEach(view -> assertEquals(view.predictedRows(), view.rows()));
      assertEquals(
          rewrites.queries().get(0).views(),
          runner.query(List.of(Retail.BOTH)).results().get(0).views());
    }
    if (!kind.equals("files")) {
      plan.apply(ExportRequest.to(kind).withIndexes(), Progress.NONE);
    }
    try (Connection connection =
        kind.equals("files") ? Engines.withExport(plan, "duckdb") : retail.connect()) {
      assertEquals(4, Engines.checkRewrites(connection, rewrites));
      assertEquals(5, Engines.query(connection, "select * from reasons").rows().size());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void eachScriptCoversAllCubes(String engine) throws IOException, SQLException {
    Retail retail = Retail.in(engine, folder);
    Plan plan = retail.plan(AdviceRequest.defaults());
    ExportRequest request = ExportRequest.to(engine);
    try (Connection connection = retail.connect()) {
      Engines.execute(connection, plan.export(request).text());
      Engines.execute(connection, "INSERT INTO refunds VALUES (1, 1, 5)");
      assertEquals(
          plan.views().stream()
              .collect(
                  Collectors.toMap(Plan.ChosenView::name, view -> view.cube().equals("orders"))),
          inStep(connection, plan, engine));
      // An order of no customer breaks a guard of that cube alone, and nothing is refreshed.
      Engines.execute(
          connection,
          plan.export(request.withScript("refresh")).text()
              + "INSERT INTO orders (customer) VALUES (99)");
      assertEquals(
          plan.views().stream()
              .collect(
                  Collectors.toMap(Plan.ChosenView::name, view -> view.cube().equals("refunds"))),
          inStep(connection, plan, engine));
      Engines.execute(connection, plan.export(request.withScript("drop")).text());
      assertThrows(
          SQLException.class, () -> Engines.execute(connection, plan.export(request).text()));
      Engines.execute(connection, "ROLLBACK");
      for (Plan.ChosenView view : plan.views()) {
        assertThrows(
            SQLException.class, () -> Engines.query(connection, "SELECT * FROM " + view.name()));
      }
    }
  }

  @Test
  void aRoleReadsTheViewsOfOnlyThoseCubesThatItMayRead() throws IOException, SQLException {
    Retail retail = Retail.in("postgres", folder);
    Plan plan = retail.plan(AdviceRequest.defaults().withCost("rows"));
    try (Connection connection = retail.connect()) {
      Engines.execute(
          connection,
          "CREATE ROLE returns_desk; GRANT SELECT ON refunds, customers TO returns_desk");
      plan.apply(ExportRequest.to("postgres"), Progress.NONE);
      Engines.execute(connection, "SET ROLE returns_desk");
      // Both cubes' views have a column of this name.
      assertEquals(
          4, Engines.query(connection, "SELECT total FROM refunds_by_region").rows().size());
      assertThrows(
          SQLException.class,
          () -> Engines.query(connection, "SELECT total FROM orders_by_region"));
    }
  }

  @Test
  void modelsAndLayoutsHoldEveryCubesViews() throws IOException, SQLException {
    Plan plan = Retail.in("duckdb", folder).plan(AdviceRequest.defaults().withMaxViews(2));
    Map<String, String> separately = new HashMap<>();
    plan.cubes()
        .forEach(
            cube -> separately.putAll(plan.cube(cube).export(ExportRequest.to("dbt")).files()));
    assertEquals(separately, plan.export(ExportRequest.to("dbt")).files());
    JsonNode lattices =
        new ObjectMapper()
            .readTree(plan.export(ExportRequest.to("calcite")).text())
            .findValue("lattices");
    assertEquals(
        List.of("orders 6000 1", "refunds 2000 1"),
        lattices
            .valueStream()
            .map(
                lattice ->
                    lattice.get("name").asText()
                        + " "
                        + lattice.get("rowCountEstimate")
                        + " "
                        + lattice.get("tiles").size())
            .toList());
    String spark = plan.export(ExportRequest.to("spark")).text();
    plan.views()
        .forEach(view -> assertTrue(spark.contains("CREATE TABLE `" + view.name() + "`"), spark));
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      assertEquals(
          plan.views().stream().map(Plan.ChosenView::name).toList(),
          runner.layout("10%").views().stream()
              .filter(view -> !view.layout().equals("none"))
              .map(Layouts.ViewLayout::name)
              .toList());
    }
  }
}
