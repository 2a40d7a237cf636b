package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.execution.ResultComparison;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.engine.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApproximateTest {
  private static final List<String> QUERIES =
      List.of(
          "select MEASURE from f",
          "select g, MEASURE from f group by g",
          "select n, g, MEASURE from f where d >= '2024-02-01' group by g, n",
          "select MEASURE from f where n = 3",
          "select date_trunc('month', d), MEASURE from f where n <= 4 and g is not null group by 1"
              + " order by 1",
          "select d, n, g, MEASURE from f group by 1, 2, 3",
          "select MEASURE from f where g = 'none'");
  private static final List<String> OF_LEVELS =
      List.of(
          "select g, sum(n) from f where n > 1 group by g",
          "select avg(n) from f where g = 'it''s'",
          "select g, min(n) from f group by g",
          "select max(n) from f where n < 5",
          "select count(distinct n) from f",
          "select count(g) from f",
          "select distinct g, n from f where n between 2 and 4");

  @TempDir Path folder;

  private static Plan plan(Path folder, long seed, AdviceRequest request) {
    Path cube =
        Cubes.of(
            folder,
            "SELECT DATE '2024-01-20' + CAST(h % 20 AS INTEGER) AS d, CAST(sqrt(h // 20 % 60) AS"
                + " INTEGER) AS n, ['it''s', 'b', 'b', NULL][CAST(1 + h // 1200 % 4 AS INTEGER)] AS"
                + " g, CAST(h // 4800 % 9 AS INTEGER) - 2 AS x FROM (SELECT hash(range + "
                + seed % 1000
                + " * 100000) AS h FROM range(20000))",
            "dimensions: {t: {time: d, grains: [day, week, month]}, n: n, g: g}\n"
                + "measures: {rows: count(*), total: sum(x), mean: avg(x)}");
    try (Advisor advisor = Advisor.open(cube)) {
      advisor.advise(request).save(folder.resolve("plan.json"));
    }
    return Plan.read(folder.resolve("plan.json"));
  }

  /**
   * Returns the share of answers whose truth is within their bound. A group that does not exist has
   * 0.
   */
  static double shareWithinBounds(PlanRunner runner, List<String> queries) {
    List<Answers.Result> exact = runner.query(queries).results();
    List<Answers.Result> approximate = runner.queryApproximately(queries).results();
    int held = 0;
    int all = 0;
    for (int i = 0; i < queries.size(); i++) {
      Answers.Result answer = approximate.get(i);
      assertTrue(answer.approximate(), answer.reason());
      int last = answer.columns().size() - 1;
      Map<List<Object>, Object> truth = new HashMap<>();
      exact.get(i).rows().forEach(row -> truth.put(row.subList(0, last), row.get(last)));
      for (int row = 0; row < answer.rows().size(); row++, all++) {
        double actual =
            truth.get(answer.rows().get(row).subList(0, last)) instanceof Number number
                ? number.doubleValue()
                : 0;
        double given =
            answer.rows().get(row).get(last) instanceof Number number ? number.doubleValue() : 0;
        held += Math.abs(actual - given) <= answer.maxErrors().get(row) + 1e-9 ? 1 : 0;
      }
    }
    return (double) held / all;
  }

  private static List<String> of(String measure) {
    return QUERIES.stream().map(sql -> sql.replace("MEASURE", measure)).toList();
  }

  @Property(tries = 6, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void theTruthAlwaysLiesWithinTheBound(@ForAll long seed, @ForAll boolean signed)
      throws IOException {
    Path scratch = Files.createTempDirectory("approximate");
    Plan plan =
        plan(
            scratch,
            seed,
            AdviceRequest.defaults()
                .withError(signed ? "40%" : "20%")
                .withMeasure(signed ? "total" : "rows"));
    Summaries summaries = plan.summaries().orElseThrow();
    assertTrue(
        summaries.bytes() <= summaries.exactBytes()
            && summaries.parts().stream()
                    .flatMap(part -> part.serves().stream())
                    .filter(view -> view.error() <= summaries.error())
                    .count()
                == 20);
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      assertEquals(
          1,
          shareWithinBounds(
              runner,
              signed
                  ? of("sum(x)")
                  : Stream.concat(of("count(*)").stream(), OF_LEVELS.stream().limit(6)).toList()));
      Answers.Result other =
          runner.queryApproximately(List.of("select avg(x) from f")).results().get(0);
      assertTrue(!other.approximate() && other.reason().contains("exactly"));
    } finally {
      Disk.deleteTree(scratch);
    }
  }

  /**
   * The paper's Definition 1: a translation gives what the query gives on the expanded histogram.
   */
  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void translationsEqualTheQueryOnTheExpandedHistogram(String dialect)
      throws IOException, SQLException {
    Disk.write(folder.resolve("q.sql"), "select d, n, g, count(*) from f group by 1, 2, 3");
    Plan plan =
        plan(
            folder,
            1,
            AdviceRequest.defaults()
                .withError("25%")
                .withWorkloads(List.of(folder.resolve("q.sql"))));
    assertEquals("histogram", plan.summaries().orElseThrow().parts().get(0).kind());
    try (Connection engine = Engines.withExport(plan, dialect)) {
      for (Rewrites.Query query :
          plan.rewriteApproximately(
                  Stream.concat(of("count(*)").stream(), OF_LEVELS.stream()).toList(), dialect)
              .queries()) {
        String expanded =
            query
                .sql()
                .replace(
                    "from f",
                    "from (select *, cast(t_day as date) as d from f_summary1_cells) as f")
                .replace("count(*)", "coalesce(sum(amount), 0)")
                .replace("sum(n)", "sum(n * amount)")
                .replace("avg(n)", "sum(n * amount) / sum(amount)")
                .replace("count(g)", "sum(case when g is not null then amount end)");
        Database.Rows expected = Engines.query(engine, expanded);
        List<List<Object>> actual =
            Engines.query(engine, query.rewritten()).rows().stream()
                .map(row -> row.subList(0, row.size() - 1))
                .toList();
        assertEquals(
            Optional.empty(),
            ResultComparison.difference(
                expected, new Database.Rows(expected.columns(), expected.types(), actual)),
            query.rewritten());
      }
      double joined =
          Engines.query(
                  engine,
                  "select sum(a.amount * b.amount) from f_summary1_cells a join f_summary1_cells b"
                      + " on a.n = b.n")
              .number(0)
              .doubleValue();
      assertEquals(
          1,
          joined
              / Engines.query(
                      engine,
                      "select sum(c * c) from (select count(*) as c from f group by n) as t")
                  .number(0)
                  .doubleValue(),
          0.2);
      Engines.execute(engine, plan.export(ExportRequest.to(dialect).withScript("drop")).text());
    }
  }

  @Test
  void senselessRequestsAreRefused() {
    assertThrows(InputException.class, () -> AdviceRequest.defaults().withError("150%"));
    assertTrue(
        assertThrows(
                InputException.class,
                () ->
                    plan(folder, 1, AdviceRequest.defaults().withError("10%").withMeasure("mean")))
            .getMessage()
            .contains("added up"));
  }

  @Test
  void aQuasiCubeIsRefinedWithinItsBounds() {
    try (PlanRunner runner =
        PlanRunner.open(
            plan(folder, 1, AdviceRequest.defaults().withError("20%").withForm("quasi-cube")),
            Progress.NONE)) {
      assertEquals(1, shareWithinBounds(runner, of("count(*)")));
      List<Double> doubts = new ArrayList<>();
      runner.queryWithRefinement(
          of("count(*)").subList(5, 6),
          answers ->
              doubts.add(
                  answers.results().get(0).maxErrors().stream().mapToDouble(doubt -> doubt).sum()));
      assertTrue(doubts.size() == 3 && doubts.get(0) > doubts.get(2), doubts.toString());
    }
  }

  @Test
  void aSampleGivesIntervalsOrAWarning() {
    try (PlanRunner runner =
        PlanRunner.open(
            plan(
                folder,
                1,
                AdviceRequest.defaults().withError("20%").withForm("sample").withMeasure("total")),
            Progress.NONE)) {
      assertTrue(
          shareWithinBounds(
                  runner,
                  List.of(
                      "select d, sum(x) from f group by d", "select g, sum(x) from f group by g"))
              >= 0.85);
      assertTrue(
          runner
              .queryApproximately(List.of("select sum(x) from f where n = 0 and d = '2024-01-21'"))
              .results()
              .get(0)
              .reason()
              .contains("too few"));
    }
  }
}
