package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RewriteTest {
  private static final List<String> WRAPPED =
      List.of(
          "-- Metabase:: userID: 1\n"
              + "SELECT \"source\".\"product\" AS \"product\", COUNT(*) AS \"count\" FROM (SELECT"
              + " \"sales\".\"product\" AS \"product\" FROM \"sales\") AS \"source\" GROUP BY"
              + " \"source\".\"product\" ORDER BY \"source\".\"product\" ASC",
          "SELECT product AS product, sum(n) AS \"SUM(n)\" FROM (select product, customer, count(*)"
              + " n from sales group by 1, 2) AS virtual_table WHERE n > 1 GROUP BY product LIMIT"
              + " 1000",
          "select \"_\".\"city\", sum(cast(\"_\".\"qty\" as decimal)) as \"a0\" from (select s.*,"
              + " st.city from sales s left outer join stores st on st.store = s.store) \"_\" group"
              + " by \"_\".\"city\"",
          "with web as (select * from sales where \"order\" = 'web') select Product, rank() over"
              + " (order by sum(qty) desc), sum(sum(qty)) over () AS Total from web group by"
              + " product",
          "select distinct product, region from sales join stores using (store)");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void awkwardQueriesAreAllServedAndNoTrapIsAnsweredWrongly(String dialect)
      throws IOException, SQLException {
    Disk.write(folder.resolve("wrapped.sql"), String.join(";\n", WRAPPED));
    Plan plan =
        Shop.plan(Shop.write(folder, 1, 3000), Shop.WORKLOAD, folder.resolve("wrapped.sql"));
    try (Connection engine = Engines.withExport(plan, dialect)) {
      for (Plan.ChosenView view : plan.views()) {
        assertEquals(
            view.rows(), Engines.query(engine, "SELECT count(*) FROM " + view.name()).number(0));
      }
      assertEquals(
          20,
          Engines.checkRewrites(engine, plan.rewrite(Rewrites.statements(Shop.WORKLOAD), dialect)));
      assertEquals(
          WRAPPED.size(),
          Engines.checkRewrites(engine, plan.rewrite(WRAPPED, dialect)),
          plan.rewrite(WRAPPED, dialect).toString());
      assertTrue(
          Engines.checkRewrites(engine, plan.rewrite(Rewrites.statements(Shop.TRAPS), dialect))
              >= 2);
    }
  }

  private static String randomQuery(Random random) {
    Function<String, String> any =
        choices -> choices.split("\\|", -1)[random.nextInt(choices.split("\\|", -1).length)];
    List<String> keys =
        Stream.generate(
                () ->
                    any.apply(
                        "product|s.store|st.store|st.region|city|upper(product)|\"order\"|date_trunc('week',"
                            + " ts)|cast(ts as date)|extract(month from ts)|coalesce(state,"
                            + " 'none')"))
            .limit(random.nextInt(3))
            .distinct()
            .toList();
    Stream<String> values =
        Stream.generate(
                () ->
                    any.apply(
                        "count(*)|sum(qty)|avg(discount)|count(discount)|min(price)|max(city)|count(distinct"
                            + " customer)|sum(bytes)|sum(s.store)|count(st.store)|sum(1)|sum(qty *"
                            + " price) / sum(qty)|count(*) filter (where product ="
                            + " 'tea')|avg(distinct s.store)|count(*) %"
                            + " 2|avg(s.store)|count(product)"))
            .limit(1 + random.nextInt(3));
    String where =
        any.apply(
            "true|product = 'none'|region is null|st.store is not null|city <> 'Chicago'|not (state"
                + " = 'IL' or product in ('tea', 'rice'))|ts >= '2025-01-01'|ts < date"
                + " '2025-01-06'|ts > '2025-01-01'|cast(ts as date) <= '2024-12-31'|s.store between"
                + " 2 and 9|state is distinct from 'IL'|ts >= '2025-01-01 12:00'");
    return "select "
        + Stream.concat(keys.stream(), values).collect(Collectors.joining(", "))
        + " from sales s "
        + any.apply("join|left join")
        + " stores st on s.store = st.store where "
        + where
        + (keys.isEmpty()
                ? ""
                : " group by "
                    + any.apply("|rollup ").replaceFirst("(.+)", "$1(")
                    + String.join(", ", keys))
            .replaceFirst("(rollup .*)", "$1)")
        + any.apply("|| having count(*) > 3| having min(qty) < 2");
  }

  /**
   * Half of the queries are not in the workload, so their aggregates must come from levels or be
   * declined.
   */
  @Property(tries = 6, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void randomQueriesOnRandomStarsGiveTheEnginesOwnAnswers(@ForAll long seed)
      throws IOException, SQLException {
    Path scratch = Files.createTempDirectory("rewrite");
    Random random = new Random(seed);
    List<String> queries = Stream.generate(() -> randomQuery(random)).limit(120).toList();
    Disk.write(scratch.resolve("q.sql"), String.join(";\n", queries.subList(0, 60)));
    Plan plan =
        Shop.plan(Shop.write(scratch, seed, 20 + random.nextInt(600)), scratch.resolve("q.sql"));
    try (Connection duckdb = Engines.withExport(plan, "duckdb");
        Connection postgres = Engines.withExport(plan, "postgres")) {
      assertTrue(Engines.checkRewrites(duckdb, plan.rewrite(queries, "duckdb")) >= 25);
      assertTrue(Engines.checkRewrites(postgres, plan.rewrite(queries, "postgres")) >= 25);
    } finally {
      Disk.deleteTree(scratch);
    }
  }

  @Test
  void verifyPassesASoundPlanAndCatchesATamperedOne() throws IOException {
    Path file = folder.resolve("plan.json");
    Shop.plan(Shop.write(folder, 1, 2000), Shop.WORKLOAD).save(file);
    try (PlanRunner runner = PlanRunner.open(Plan.read(file), Progress.NONE)) {
      Verification outcome = runner.verify(List.of(), 100);
      assertTrue(
          outcome.mismatches() == 0
              && outcome.queries().stream().allMatch(query -> query.view() != null)
              && outcome.views().stream().allMatch(view -> view.rows() == view.predictedRows()));
      List<Answers.Result> answers =
          runner
              .query(List.of("select count(*) from sales", "select median(qty) from sales"))
              .results();
      assertTrue(
          answers.get(0).view() != null
              && answers.get(0).rows().equals(List.of(List.of(2000L)))
              && answers.get(1).reason().contains("median"));
      assertThrows(InputException.class, () -> runner.query(List.of("drop view sales")));
      runner
          .session
          .database()
          .execute("UPDATE " + answers.get(0).view() + " SET row_count = row_count + 1");
      assertTrue(runner.verify(List.of(), 100).mismatches() > 0);
    }
  }

  @Test
  void withNoWorkloadVerifyQueriesTheLattice() {
    try (PlanRunner runner =
        PlanRunner.open(Shop.plan(Shop.write(folder, 1, 2000)), Progress.NONE)) {
      Verification outcome = runner.verify(List.of(), 30);
      assertTrue(
          outcome.mismatches() == 0
              && outcome.queries().stream().filter(query -> query.view() != null).count() > 20);
    }
  }

  @Test
  void calciteBuildsEachTileWithItsViewsRows() throws SQLException {
    Disk.write(
        folder.resolve("q.sql"), "select product, sum(qty), count(*) from sales group by product");
    Plan plan = byRows(500);
    String url = "jdbc:duckdb:" + folder.resolve("shop.duckdb");
    Disk.write(
        folder.resolve("model.json"),
        plan.export(ExportRequest.to("calcite"))
            .text()
            .replace("jdbc:duckdb:viewsmith.duckdb", url));
    String sql =
        "SELECT \"product\", count(*) AS \"n\", sum(\"qty\") AS \"q\" FROM \"main\".\"sales\" GROUP"
            + " BY \"product\"";
    try (Connection duckdb = DriverManager.getConnection(url)) {
      Engines.execute(duckdb, plan.export(ExportRequest.to("duckdb")).text());
      try (Connection calcite =
          DriverManager.getConnection("jdbc:calcite:model=" + folder.resolve("model.json"))) {
        try (ResultSet tiles =
            calcite.getMetaData().getTables(null, "viewsmith_tiles", "m%", null)) {
          assertTrue(tiles.next());
          assertEquals(
              Engines.query(duckdb, sql).rows().stream()
                  .map(Object::toString)
                  .collect(Collectors.toSet()),
              Engines.query(
                      calcite, "SELECT * FROM \"viewsmith_tiles\".\"" + tiles.getString(3) + "\"")
                  .rows()
                  .stream()
                  .map(Object::toString)
                  .collect(Collectors.toSet()));
        }
        assertEquals(
            Engines.query(duckdb, sql).rows().stream()
                .map(Object::toString)
                .collect(Collectors.toSet()),
            Engines.query(calcite, sql).rows().stream()
                .map(Object::toString)
                .collect(Collectors.toSet()));
      }
    }
  }

  @Test
  void dbtModelsReferToTheirParentsAndKeepBracesAsText() {
    Disk.write(
        folder.resolve("q.sql"),
        "select product, count(*) filter (where customer = '{{ x }}') from sales group by 1; select"
            + " count(*) from sales");
    String text = byRows(100).export(ExportRequest.to("dbt")).text();
    assertTrue(
        text.contains("FROM {{ ref('shop_by_product') }}")
            && text.contains("{{ source('viewsmith_shop__sales', 't') }}")
            && !text.contains("{{ x"),
        text);
  }

  /** By rows, each query gets the very view that it needs. */
  private Plan byRows(int rows) {
    try (Advisor advisor = Advisor.open(Shop.write(folder, 1, rows))) {
      return advisor.advise(
          AdviceRequest.defaults()
              .withCost("rows")
              .withBudget(Budget.parse("100%"))
              .withWorkloads(List.of(folder.resolve("q.sql"))));
    }
  }
}
