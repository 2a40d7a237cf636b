package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.engine.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Verification times every query that it safely can, and counts the others. */
class WholeLogTest {
  private static final String SERVED = "select kind, sum(size) from sales group by 1";
  private static final String UNSERVED =
      "select max(size) from sales union all select count(*) from other";
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @TempDir Path folder;
  private String url;

  private PlanRunner open(String engine, String... statements) throws IOException, SQLException {
    url =
        engine.equals("postgres")
            ? Engines.postgresUrl()
            : "jdbc:duckdb:" + folder.resolve("shop.duckdb");
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(
          connection,
          "CREATE TABLE sales AS SELECT i % 7 AS kind, i AS size FROM generate_series(1, 20000) AS"
              + " s(i); CREATE TABLE other AS SELECT 1 AS one; ANALYZE");
      for (String statement : statements) {
        Engines.execute(connection, statement);
      }
    }
    Path cube = folder.resolve("cube.yaml");
    Disk.write(cube, "source: " + url + "\nfact: sales\ndimensions: {kind: kind}");
    try (Advisor advisor = Advisor.open(cube)) {
      return PlanRunner.open(
          advisor.advise(AdviceRequest.defaults().withWorkloads(log(SERVED))), Progress.NONE);
    }
  }

  private List<Path> log(String... statements) {
    Disk.write(folder.resolve("log.sql"), String.join(";\n", statements));
    return List.of(folder.resolve("log.sql"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void everyCallIsTimedOrCounted(String engine) throws IOException, SQLException {
    String change = "delete from sales";
    try (PlanRunner runner = open(engine)) {
      List<Path> log =
          log(
              UNSERVED,
              UNSERVED,
              UNSERVED,
              change,
              change,
              SERVED,
              "select nothing from sales",
              "begin",
              "select 1",
              "select array[date '2024-01-01'], interval '1 day', time '1:00'");
      Verification outcome = runner.verify(log, 100);
      Verification.Query unserved = outcome.queries().get(0);
      Verification.Query served = outcome.queries().get(2);
      assertTrue(unserved.secondsBefore() > 0, outcome.toString());
      assertEquals(unserved.secondsBefore(), unserved.secondsAfter());
      assertEquals(3, outcome.untimed(), outcome.toString());
      assertEquals("it is not a query", outcome.queries().get(1).untimedReason());
      assertTrue(outcome.queries().get(3).untimedReason().contains("fails on the tables"));
      assertEquals(served.secondsBefore() / served.secondsAfter(), outcome.servedSpeedUp(), 1e-9);
      double others =
          outcome.queries().stream()
              .filter(query -> query.view() == null)
              .mapToDouble(query -> query.weight() * query.secondsBefore())
              .sum();
      assertEquals(
          (others + served.secondsBefore()) / (others + served.secondsAfter()),
          outcome.speedUp(),
          1e-9);
      assertEquals(4 * 20_000.0 / (3 * 20_000 + 7), outcome.predictedSpeedUp(), 1e-9);
      assertEquals(6, runner.verify(log, 1).untimed());
      assertThrows(InputException.class, () -> runner.verify(log, 1, Duration.ZERO));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void aSlowQueryCountsWithTheLimit(String engine) throws IOException, SQLException {
    try (PlanRunner runner = open(engine)) {
      Verification outcome =
          runner.verify(
              log(
                  "select max(a.size + b.size + c.size) from sales a, sales b, sales c",
                  "select a.size from sales a, sales b, sales c",
                  SERVED),
              100,
              Duration.ofMillis(500));
      for (Verification.Query query : outcome.queries().subList(0, 2)) {
        assertTrue(query.timedOut(), query.toString());
        assertEquals(List.of(0.5, 0.5), List.of(query.secondsBefore(), query.secondsAfter()));
      }
      assertTrue(outcome.warnings().toString().contains("2 queries reached the time limit"));
      assertTrue(outcome.queries().get(2).view() != null && outcome.mismatches() == 0);
      assertEquals(0, outcome.untimed());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void aTimedQueryCannotWrite(String engine) throws IOException, SQLException {
    try (PlanRunner runner = open(engine, "CREATE SEQUENCE numbers")) {
      Database database = runner.session.database();
      for (int attempt = 0; attempt < 2; attempt++) {
        database.time("select 1", MINUTE, row -> {});
        assertTrue(
            assertThrows(
                    Database.Refusal.class,
                    () -> database.time("select nextval('numbers')", MINUTE, row -> {}))
                .getMessage()
                .contains("read-only"));
      }
    }
  }

  @Test
  void aLoggedCallToEndASessionIsNeverRun() throws IOException, SQLException {
    try (PlanRunner runner = open("postgres");
        Connection bystander = DriverManager.getConnection(url)) {
      Number process = Engines.query(bystander, "SELECT pg_backend_pid()").number(0);
      Verification outcome =
          runner.verify(log("select pg_terminate_backend(" + process + ")", SERVED), 100);
      assertEquals(1, outcome.untimed());
      assertEquals(
          "it uses the function pg_terminate_backend, which is volatile",
          outcome.queries().get(0).untimedReason());
      assertNull(outcome.queries().get(1).untimedReason());
      assertTrue(bystander.isValid(10));
    }
  }

  @Test
  void postgresUsesItsWorkers() throws IOException, SQLException {
    // The function is slow in the session's own process, so only a run with workers is quick.
    try (PlanRunner runner =
        open(
            "postgres",
            """
            CREATE FUNCTION slow_in(leader int) RETURNS int STABLE PARALLEL SAFE LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(CASE pg_backend_pid() WHEN leader THEN 2 ELSE 0 END);
              RETURN 1; END'
            """,
            """
            DO $$ BEGIN EXECUTE format('ALTER DATABASE %1$I SET parallel_setup_cost = 0;
              ALTER DATABASE %1$I SET parallel_tuple_cost = 0;
              ALTER DATABASE %1$I SET min_parallel_table_scan_size = 0;
              ALTER DATABASE %1$I SET parallel_leader_participation = off', current_database());
            END $$
            """)) {
      Database database = runner.session.database();
      Number leader = database.query("SELECT pg_backend_pid()").number(0);
      String sql =
          "select count(*) from sales where size = 1 and slow_in(" + leader + " * size) = 1";
      assertTrue(database.time(sql, MINUTE, row -> {}).seconds() < 2);
      long start = System.nanoTime();
      database.read(sql);
      assertTrue(System.nanoTime() - start >= 2_000_000_000L, "A cursor has no workers");
    }
  }

  @Test
  void aResultLargerThanTheHeapIsTimed() throws IOException, SQLException {
    long megabytes = Runtime.getRuntime().maxMemory() / 1_000_000 + 100;
    try (PlanRunner runner = open("postgres")) {
      AtomicLong rows = new AtomicLong();
      Database.Timing timing =
          runner
              .session
              .database()
              .time(
                  "select repeat('x', 1000000) from generate_series(1, " + megabytes + ")",
                  Database.NO_LIMIT,
                  row -> rows.incrementAndGet());
      assertFalse(timing.timedOut());
      assertEquals(megabytes, rows.get());
    }
  }
}
