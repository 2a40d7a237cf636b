package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plan's bytes beside those that the engines store for its export. */
class BytesTest {
  private static final String LOG =
      """
      select shop, sum(price) from sales where day = date '2024-02-01' group by 1;
      select day, sum(price) from sales where shop = 7 group by 1;
      select product, shop, max(weight) from sales where product = 'product 12' group by 1, 2;
      select note, count(*) from sales group by 1;
      select sum(qty) from sales;
      """;

  @TempDir Path folder;

  private String url = "";

  /** The seed decides how many values each level has, and which rows have them. */
  private Path cube(String engine, int seed, int rows) throws IOException, SQLException {
    url =
        engine.equals("duckdb")
            ? "jdbc:duckdb:" + folder.resolve("d.duckdb")
            : Engines.postgresUrl();
    Random random = new Random(seed);
    IntFunction<String> any =
        values ->
            "CAST(i * i % 1000003 * "
                + (1000 + random.nextInt(9000))
                + " % 999983 % "
                + values
                + " AS INTEGER)";
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(
          connection,
          String.format(
              Locale.ROOT,
              """
              CREATE TABLE sales AS SELECT %s AS shop, DATE '2024-01-01' + %s AS day,
                'product ' || %s AS product, nullif(repeat('word ', %s), '') AS note, %s AS qty,
                CAST(%s / 100.0 AS DECIMAL(10, 2)) AS price, sqrt(%s) AS weight
              FROM generate_series(CAST(1 AS BIGINT), %d) AS g (i); ANALYZE sales
              """,
              any.apply(rows / 1000 + random.nextInt(20)),
              any.apply(200 + random.nextInt(100)),
              any.apply(100 + random.nextInt(100)),
              any.apply(60),
              any.apply(9),
              any.apply(90_000),
              any.apply(5000),
              rows));
    }
    Disk.write(folder.resolve("log.sql"), LOG);
    Disk.write(
        folder.resolve("cube.yaml"),
        "source: "
            + url
            + "\nfact: sales\ndimensions: {shop: shop, day: day, product: product, note: note}\n");
    return folder.resolve("cube.yaml");
  }

  private Plan plan(Path cube, String budget) {
    try (Advisor advisor = Advisor.open(cube)) {
      return advisor.advise(
          AdviceRequest.defaults()
              .withBudget(Budget.parse(budget))
              .withWorkloads(List.of(folder.resolve("log.sql"))));
    }
  }

  /** Runs the export, and returns what the database grew by. */
  private long built(Plan plan, String engine) throws SQLException {
    boolean duck = engine.equals("duckdb");
    String size =
        duck
            ? "SELECT used_blocks * block_size FROM pragma_database_size()"
            : "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'm'";
    try (Connection connection = DriverManager.getConnection(url)) {
      long before = Engines.query(connection, size).number(0).longValue();
      Engines.execute(connection, plan.export(ExportRequest.to(engine)).text());
      Engines.execute(connection, duck ? "CHECKPOINT" : "SELECT 1");
      return Engines.query(connection, size).number(0).longValue() - before;
    }
  }

  @ParameterizedTest
  @CsvSource({"duckdb, 1, 400000", "postgres, 2, 40000", "postgres, 3, 60000"})
  void theFormulaIsWithinAQuarterOfWhatVerifyAndTheExportStore(String engine, int seed, int rows)
      throws IOException, SQLException {
    Plan plan = plan(cube(engine, seed, rows), "200%");
    assertTrue(plan.views().stream().anyMatch(view -> view.rows() > 5000));
    long stored = 0;
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      for (Verification.BuiltView view : runner.verify(List.of(), 1).views()) {
        assertEquals(
            1, (double) view.predictedBytes() / (double) view.bytes(), 0.26, view.toString());
        stored += view.bytes();
      }
    }
    // DuckDB's own catalog may take one more block.
    assertEquals(
        (double) stored, (double) built(plan, engine), engine.equals("duckdb") ? 262_144 : 0);
  }

  @ParameterizedTest
  @CsvSource({"duckdb, 4, 400000, 1100kB", "postgres, 5, 40000, 1500kB", "postgres, 6, 60000, 3MB"})
  void aBudgetInBytesHoldsForTheBuiltViews(String engine, int seed, int rows, String budget)
      throws IOException, SQLException {
    Plan plan = plan(cube(engine, seed, rows), budget);
    long built = built(plan, engine);
    assertTrue(built <= plan.budget().used() && plan.budget().used() <= plan.budget().limit());
    assertTrue(
        (double) built > 0.7 * (double) plan.budget().used(), built + " of " + plan.budget());
    assertFalse(plan.warnings().toString().contains("not confirmed"), plan.warnings().toString());

    plan.save(folder.resolve("plan.json"));
    Plan saved = Plan.read(folder.resolve("plan.json"));
    assertEquals(plan.views(), saved.views());
    AdviceRequest again = AdviceRequest.defaults();
    assertEquals(plan.budget(), saved.replan(again.withBudget(Budget.parse(budget))).budget());
    Plan none = saved.replan(again.withBudget(Budget.parse("10kB")));
    assertEquals(List.of(), none.views());
    assertTrue(none.warnings().toString().contains(" KiB."), none.warnings().toString());
  }
}
