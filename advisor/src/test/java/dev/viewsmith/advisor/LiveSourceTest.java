package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.engine.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveSourceTest {
  private static final String TABLES =
      """
      CREATE SCHEMA "My Shop"; CREATE TABLE "My Shop"."Stores" (id int PRIMARY KEY, "Region" text, country text);
      INSERT INTO "My Shop"."Stores" SELECT i, 'r' || i % 6, 'c' || i % 2 FROM generate_series(1, 30) AS s(i);
      CREATE TABLE sales (shop int, ts timestamptz, product text, qty int, price numeric(8, 2)) PARTITIONS;
      INSERT INTO sales SELECT 1 + i % 31, timestamptz '2024-01-01 00:00Z' + (i % 90) * interval '1 day', 'p' || i % 7, i % 5, i % 11 / 4.0 FROM generate_series(1, 40000) AS s(i);
      CREATE VIEW recent AS SELECT * FROM sales
      """;
  private static final String QUERY =
      "select \"Region\", sum(qty) / count(*), avg(price) from sales join \"My Shop\".\"Stores\" s"
          + " on shop = s.id where product = 'p1' group by 1";

  @TempDir Path folder;

  private String postgres() throws IOException, SQLException {
    String url = Engines.postgresUrl();
    run(
        url,
        "CREATE EXTENSION pg_stat_statements;"
            + TABLES.replace(
                "PARTITIONS",
                "PARTITION BY HASH (shop); CREATE TABLE s0 PARTITION OF sales FOR VALUES WITH"
                    + " (MODULUS 2, REMAINDER 0); CREATE TABLE s1 PARTITION OF sales FOR VALUES"
                    + " WITH (MODULUS 2, REMAINDER 1)"));
    return url;
  }

  private static void run(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(connection, sql);
    }
  }

  private static long count(String url, String from) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      return Engines.query(connection, "SELECT count(*) FROM " + from).number(0).longValue();
    }
  }

  private Path cube(String url, String fact) {
    Disk.write(
        folder.resolve("cube.yaml"),
        "source: "
            + url
            + "\nfact: "
            + fact
            + "\n"
            + "joins: {stores: {table: '\"My Shop\".\"Stores\"', keys: {shop: id}}}\n"
            + "dimensions: {s: [shop, region], t: {time: ts, grains: [day, month]}, p: product}\n"
            + "measures: {units: sum(qty)}");
    return folder.resolve("cube.yaml");
  }

  private static List<Long> sizes(Path cube, String estimator) {
    try (Advisor advisor = Advisor.open(cube)) {
      return advisor.estimate(Sizing.defaults().withEstimator(estimator)).views().stream()
          .map(ViewSize::rows)
          .toList();
    }
  }

  @Test
  void postgresTablesAndViewsAndADuckDbFileGiveTheSameSizes() throws IOException, SQLException {
    String url = postgres();
    run(
        "jdbc:duckdb:" + folder.resolve("shop.duckdb"),
        "SET TimeZone = 'UTC';" + TABLES.replace("PARTITIONS", ""));
    for (String estimator : List.of("exact", "pcsa")) {
      assertEquals(
          sizes(cube("jdbc:duckdb:shop.duckdb", "sales"), estimator),
          sizes(cube(url, "SALES"), estimator));
    }
    for (String fact : List.of("sales", "recent")) {
      assertEquals(sizes(cube(url, fact), "pma"), sizes(cube(url, fact), "pma"));
    }
  }

  @Test
  void fromRealStatisticsAndLogsToAppliedViews() throws IOException, SQLException {
    String url = postgres();

    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(connection, "SET log_min_duration_statement = 0");
      for (int call = 0; call < 3; call++) {
        Engines.query(connection, QUERY);
      }
    }
    Disk.write(folder.resolve("q.sql"), QUERY);
    Path saved = folder.resolve("plan.json");
    try (Advisor advisor = Advisor.open(cube(url + "&password=hunter2", "sales"));
        Connection connection = DriverManager.getConnection(url)) {
      advisor.estimate(Sizing.defaults());
      Database.Rows logs =
          Engines.query(
              connection,
              "SELECT current_setting('data_directory'), pg_current_logfile('stderr'),"
                  + " pg_current_logfile('csvlog')");
      Path data = Path.of(logs.rows().get(0).get(0).toString());
      for (Path log :
          List.of(
              Path.of("pg_stat_statements"),
              data.resolve(logs.rows().get(0).get(1).toString()),
              data.resolve(logs.rows().get(0).get(2).toString()))) {
        assertEquals(
            List.of(3.0),
            advisor.advise(AdviceRequest.defaults().withWorkloads(List.of(log))).workload().stream()
                .map(Plan.Query::weight)
                .toList(),
            log.toString());
      }
      advisor
          .advise(AdviceRequest.defaults().withWorkloads(List.of(folder.resolve("q.sql"))))
          .save(saved);
    }
    assertFalse(Files.readString(saved).contains("hunter2"));
    Files.writeString(saved, Files.readString(saved).replace("&password=${PGPASSWORD}", ""));
    Plan plan = Plan.read(saved);
    long relations = count(url, "pg_class");
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      Verification outcome = runner.verify(List.of(), 10);
      assertTrue(
          outcome.mismatches() == 0
              && outcome.queries().get(0).view() != null
              && outcome.views().get(0).bytes() > 0,
          outcome.toString());
      assertThrows(
          InputException.class,
          () ->
              runner.query(
                  List.of(
                      "with gone as (delete from sales returning 1) select count(*) from gone")));
    }
    assertEquals(relations, count(url, "pg_class"));
    plan.apply(ExportRequest.to("postgres"), Progress.NONE);
    assertEquals(plan.views().get(0).rows(), count(url, plan.views().get(0).name()));
    assertTrue(
        assertThrows(
                InputException.class, () -> plan.apply(ExportRequest.to("postgres"), Progress.NONE))
            .getMessage()
            .contains("already exists"));
  }

  @Test
  void aRoleThatMayNotWriteVerifiesOnSubqueriesAndThenOnTheViews()
      throws IOException, SQLException {
    String url = postgres();
    run(
        url,
        "CREATE ROLE onlooker LOGIN IN ROLE pg_read_all_data; REVOKE TEMP ON DATABASE "
            + url.replaceAll(".*/|\\?.*", "")
            + " FROM PUBLIC");
    Disk.write(
        folder.resolve("q.sql"),
        "(with kept as ("
            + QUERY
            + ") select * from kept) union all ("
            + QUERY
            + ") limit 3 -- ties");
    Plan plan;
    try (Advisor advisor = Advisor.open(cube(url.replace("=postgres", "=onlooker"), "sales"))) {
      plan =
          advisor.advise(AdviceRequest.defaults().withWorkloads(List.of(folder.resolve("q.sql"))));
    }
    for (boolean exported : List.of(false, true)) {
      if (exported) {
        run(url, plan.export(ExportRequest.to("postgres")).text());
      }
      try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
        Verification outcome = runner.verify(List.of(), 10);
        Verification.BuiltView view = outcome.views().get(0);
        assertTrue(
            outcome.mismatches() == 0
                && outcome.queries().get(0).view() != null
                && outcome.warnings().get(0).contains("no right to TEMP"),
            outcome.toString());
        assertEquals(
            List.of(view.predictedRows(), exported, exported),
            List.of(view.rows(), view.bytes() > 0, outcome.untimed() == 0));
      }
    }
  }

  @Test
  void failuresAreOneLineWithNoPassword() throws IOException, SQLException {
    String url = postgres();
    String login =
        assertThrows(
                InputException.class,
                () ->
                    sizes(
                        cube(url.replace("=postgres", "=nobody&password=hunter2"), "sales"), "pma"))
            .getMessage();
    assertTrue(
        login.contains("nobody") && !login.contains("hunter2") && login.lines().count() == 1,
        login);
    assertTrue(
        assertThrows(InputException.class, () -> sizes(cube(url, "salse"), "pma"))
            .getMessage()
            .contains("Did you mean 'sales'"));
    try (Advisor advisor = Advisor.open(cube(url, "sales"))) {
      assertEquals(40_000, advisor.estimate(Sizing.defaults()).factRows());
      run(url, "INSERT INTO sales (shop, product) VALUES (1, 'late')");
      assertEquals(31 * 7, advisor.count(List.of("shop", "product")));
      run(
          url,
          "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name ="
              + " 'viewsmith' AND datname = current_database()");
      assertTrue(
          assertThrows(
                  RunException.class,
                  () -> advisor.estimate(Sizing.defaults().withEstimator("exact")))
              .getMessage()
              .startsWith("Lost the connection"));
    }
  }

  @Test
  void cancellingStopsTheRunningStatement() throws IOException, SQLException {
    String url = postgres();
    run(url, "CREATE VIEW slow AS SELECT sales.* FROM sales, pg_sleep(600)");
    long start = System.nanoTime();
    try (Advisor advisor =
        Advisor.open(
            cube(url, "slow"),
            new Progress() {
              @Override
              public void update(String task, double fraction) {}

              @Override
              public boolean isCancelled() {
                return System.nanoTime() - start > 1_500_000_000L;
              }
            })) {
      assertThrows(CancellationException.class, () -> advisor.estimate(Sizing.defaults()));
    }
  }

  @Test
  void anotherDatabaseWorksThroughANamedDriver() throws SQLException {
    String url = "jdbc:h2:" + folder.resolve("shop");
    run(
        url,
        "CREATE TABLE stores (nr int PRIMARY KEY, region varchar(9)); INSERT INTO stores SELECT x,"
            + " 'r' || mod(x, 3) FROM system_range(1, 12); CREATE TABLE sales (place int REFERENCES"
            + " stores, qty int); INSERT INTO sales SELECT 1 + mod(x, 12), x FROM system_range(1,"
            + " 600)");
    Path jar =
        Path.of(org.h2.Driver.class.getProtectionDomain().getCodeSource().getLocation().getPath());
    Disk.write(
        folder.resolve("cube.yaml"),
        CubeDraft.of(List.of(url)).withDriver(jar).write(folder, Progress.NONE));
    assertEquals(List.of(1L, 3L, 12L), sizes(folder.resolve("cube.yaml"), "pma"));
  }
}
