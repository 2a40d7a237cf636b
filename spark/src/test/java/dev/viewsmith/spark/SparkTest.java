package dev.viewsmith.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Budget;
import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Rewrites;
import dev.viewsmith.advisor.Sizes;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sources.log.Statements;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTest {
  private static final Sizing PCSA = Sizing.defaults().withEstimator("pcsa");
  private static final String ROWS =
      "SELECT range % 997 AS k, CAST(hash(range) % 50 AS INTEGER) AS n, ['007', '7', 'NA', NULL][1"
          + " + range % 4] AS code, CAST(range % 37 / 4 AS DECIMAL(9, 2)) AS price, TIMESTAMP"
          + " '2024-01-01' + INTERVAL (range % 2000) HOUR AS ts FROM range";
  private static final String CUBE =
      "joins: {d: {table: d.csv, keys: {k: k}}}\n"
          + "dimensions: {k: [k, d.r], n: n, c: code, b: {name: band, sql: floor(price / 2)}, t:"
          + " {time: ts, grains: [day, month]}}\n"
          + "measures: {total: sum(price)}";

  @TempDir Path folder;

  private Path cube(String fact, int rows, String options) {
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute(
          "COPY ("
              + ROWS
              + "("
              + rows
              + ")) TO '"
              + folder.resolve(fact)
              + "' "
              + options
              + "; COPY (SELECT range AS k, 'r' || range % 9 AS r FROM range(990)) TO '"
              + folder.resolve("d.csv")
              + "'");
    }
    Disk.write(folder.resolve("cube.yaml"), "fact: " + fact + "\n" + CUBE);
    return folder.resolve("cube.yaml");
  }

  /** Returns all but the bytes, which are each engine's own. */
  private static List<List<Object>> rows(Sizes sizes) {
    return sizes.views().stream()
        .map(
            view ->
                List.<Object>of(view.levels(), view.rows(), view.low(), view.high(), view.basis()))
        .toList();
  }

  @Test
  void sizesPlansAndStatesAreThoseOfTheEmbeddedEngine() {
    Path cube = cube("f.csv", 30_000, "");
    Path state = folder.resolve("state");
    Sizing exact = Sizing.defaults().withEstimator("exact");
    try (Advisor here = Advisor.open(cube);
        Advisor there = Advisor.openOnSpark(cube, "local[2]", Progress.NONE)) {
      assertEquals(rows(here.estimate(PCSA)), rows(there.estimate(PCSA)));
      Plan plan =
          there.advise(
              AdviceRequest.defaults().withoutLevels(List.of("k", "n", "t_day")).withError("20%"));
      plan.views().forEach(view -> assertEquals(here.count(view.levels()), view.rows()));
      assertTrue(plan.warnings().get(0).contains("no match") && plan.summaries().isPresent());
      assertEquals(
          rows(here.estimate(exact, List.of("k", "n", "t_day"))),
          rows(there.estimate(exact, List.of("k", "n", "t_day"))));
      here.saveState(state, PCSA, true);
    }
    try (Advisor here = Advisor.open(cube);
        Advisor there = Advisor.openOnSpark(cube, "local[2]", Progress.NONE)) {
      there.updateState(state, PCSA, List.of(), List.of(folder.resolve("f.csv").toString()), false);
      assertEquals(0, here.estimate(PCSA.withState(state)).total().rows());
    }
  }

  @Test
  void theExportRunsAndRewritesGiveTheSameRowsFromACatalogTable() {
    Path cube = cube("f.parquet", 5000, "");
    List<String> queries =
        List.of(
            "select r, avg(price) as a, sum(n) as s, count(*) as c from f join d on f.k = d.k group"
                + " by r",
            "select date_trunc('month', ts) as m, avg(n) as a, sum(f.k) as s from f group by 1",
            "select count(*), sum(price) from f where code = 'none'",
            "select code, count(distinct n) as d from f where ts >= '2024-02-01' group by code");
    Disk.write(folder.resolve("q.sql"), String.join(";\n", queries));
    Plan plan;
    try (Advisor advisor = Advisor.open(cube)) {
      plan =
          advisor.advise(
              AdviceRequest.defaults()
                  .withBudget(Budget.parse("100%"))
                  .withWorkloads(List.of(folder.resolve("q.sql"))));
    }
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    spark.read().parquet(folder.resolve("f.parquet").toString()).write().saveAsTable("f");
    spark
        .read()
        .option("header", true)
        .schema("k BIGINT, r STRING")
        .csv(folder.resolve("d.csv").toString())
        .write()
        .saveAsTable("d");
    for (String script : List.of("create", "refresh", "check")) {
      Statements.split(
          plan.export(ExportRequest.to("spark").withIndexes().withScript(script)).text(),
          sql -> spark.sql(sql).collectAsList().forEach(row -> assertTrue(row.getBoolean(1))));
    }
    plan.views().forEach(view -> assertEquals(view.rows(), spark.table(view.name()).count()));
    for (Rewrites.Query query : plan.rewrite(queries, "spark").queries()) {
      assertNull(query.reason());
      assertEquals(
          spark.sql(query.sql()).schema().catalogString(),
          spark.sql(query.rewritten()).schema().catalogString());
      assertEquals(
          Set.<Row>copyOf(spark.sql(query.sql()).collectAsList()),
          Set.<Row>copyOf(spark.sql(query.rewritten()).collectAsList()));
    }
    List<LoggedQueries.Entry> log =
        List.of(
            new LoggedQueries.Entry("select 1 from `F`, default.f, missing, other.db.t", 1, null));
    Catalog catalog = DataLocation.of(List.of()).open(log, "local[2]", Progress.NONE);
    assertEquals(
        List.of(TableRef.of("f")), catalog.tables().stream().map(catalog::reference).toList());
    // The advisor takes over this session, and stops it.
    Disk.write(
        cube,
        """
        name: own
        fact: default.f
        dimensions: {n: n, k: k, code: code}
        measures: {total: sum(price)}
        """);
    try (Advisor advisor = Advisor.openOnSpark(cube, "local[2]", Progress.NONE)) {
      assertEquals(50, advisor.count(List.of("n")));
      Plan own =
          advisor.advise(AdviceRequest.defaults().withBudget(Budget.parse("200%")).withMaxViews(4));
      Statements.split(own.export(ExportRequest.to("spark")).text(), spark::sql);
      for (Plan.ChosenView view : own.views()) {
        long stored =
            Arrays.stream(spark.table(view.name()).inputFiles())
                .mapToLong(file -> Path.of(URI.create(file)).toFile().length())
                .sum();
        // Snappy finds more in rows as regular as these than the formula counts on.
        assertTrue(
            4 * view.bytes() > 3 * stored && view.bytes() < 2 * stored, view + " in " + stored);
      }
    }
  }

  @Test
  void mistakesGiveOneClearMessage() throws IOException {
    Path cube = cube("f.parquet", 10, "");
    int closed;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closed = socket.getLocalPort();
    }
    try (Advisor advisor =
        Advisor.openOnSpark(cube, "spark://127.0.0.1:" + closed, Progress.NONE)) {
      assertTrue(
          assertThrows(RunException.class, () -> advisor.estimate(PCSA))
              .getMessage()
              .contains("Cannot reach"));
    }
    Disk.write(cube, "fact: f.parquet\ndimensions: {x: {name: odd, sql: 'strftime(ts, code)'}}");
    try (Advisor advisor = Advisor.openOnSpark(cube, "local[1]", Progress.NONE)) {
      String message =
          assertThrows(InputException.class, () -> advisor.estimate(PCSA)).getMessage();
      assertTrue(message.startsWith("Level 'odd'") && message.lines().count() == 1, message);
    }
  }

  @Test
  void anExecutorThatEndsMidwayChangesNoCounter() throws IOException {
    Path jars = Path.of(System.getenv("SPARK_HOME"), "jars");
    Disk.deleteTree(jars.getParent());
    Files.createDirectories(jars);
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (entry.endsWith(".jar") && !entry.contains("viewsmith-")) {
        Files.createSymbolicLink(
            jars.resolve(entry.hashCode() + "-" + Path.of(entry).getFileName()), Path.of(entry));
      }
    }
    Path cube =
        cube("parts", 600_000, "(FORMAT parquet, ROW_GROUP_SIZE 50000, ROW_GROUPS_PER_FILE 1)");
    AtomicBoolean ended = new AtomicBoolean();
    Progress killer =
        (task, fraction) -> {
          if (task.startsWith("Sketching") && fraction < 0.9 && !ended.get()) {
            ProcessHandle.current()
                .descendants()
                .filter(child -> child.info().commandLine().orElse("").contains("spark"))
                .findFirst()
                .ifPresent(executor -> ended.set(executor.destroyForcibly()));
          }
        };
    try (Advisor here = Advisor.open(cube);
        Advisor there = Advisor.openOnSpark(cube, "local-cluster[2,1,1024]", killer)) {
      there.saveState(folder.resolve("state"), PCSA.withBuckets(256), true);
      assertTrue(ended.get());
      assertEquals(
          rows(here.estimate(PCSA.withBuckets(256))),
          rows(here.estimate(PCSA.withState(folder.resolve("state")))));
      here.updateState(
          folder.resolve("state"),
          PCSA,
          List.of(),
          List.of(folder.resolve("parts").toString()),
          false);
      here.updateState(
          folder.resolve("state"),
          PCSA,
          List.of(cube("one.parquet", 3, "").resolveSibling("one.parquet").toString()),
          List.of(),
          false);
      assertEquals(
          3,
          here.estimate(PCSA.withState(folder.resolve("state")), List.of("k"))
              .views()
              .get(0)
              .low());
    }
  }

  @Test
  void instantsInFilesAreDrawnAsOnTheEmbeddedEngine() throws IOException {
    Path data = folder.resolve("visits.parquet");
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute(
          "COPY (SELECT to_timestamp(1704067200 + range * 9000) AS seen FROM range(2000)) TO '"
              + data
              + "'");
    }
    Path log =
        Files.writeString(
            folder.resolve("log.sql"),
            "select date_trunc('month', seen), count(*) from visits group by 1");
    try (Advisor advisor =
        Advisor.openOnSpark(List.of(data.toString()), List.of(log), "local[1]", Progress.NONE)) {
      assertEquals(List.of("seen_month"), advisor.levels());
    }
  }
}
