package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.jdbc.DuckDb;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Ways in which views are known to give wrong answers. Each table's rows are repeated ten times.
 */
class FaultsTest {
  @TempDir Path folder;
  private String cost = "time";

  private void table(String name, String columns, String rows, int times) {
    try (DuckDb database = DuckDb.open(List.of(folder), Progress.NONE)) {
      database.execute(
          "CREATE TABLE t("
              + columns
              + "); INSERT INTO t VALUES "
              + rows
              + "; COPY (SELECT t.* FROM t, range("
              + times
              + ")) TO '"
              + folder.resolve(name + ".parquet")
              + "'");
    }
  }

  private Plan plan(String cube, String sql) {
    Disk.write(folder.resolve("cube.yaml"), "fact: f.parquet\n" + cube);
    Disk.write(folder.resolve("q.sql"), sql);
    try (Advisor advisor = Advisor.open(folder.resolve("cube.yaml"))) {
      advisor
          .advise(
              AdviceRequest.defaults()
                  .withCost(cost)
                  .withBudget(Budget.parse("100%"))
                  .withWorkloads(List.of(folder.resolve("q.sql"))))
          .save(folder.resolve("plan.json"));
    }
    return Plan.read(folder.resolve("plan.json"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          h int, x int | (1,10),(1,20),(2,60) | h: h | select avg(x) from f | true
          g int, x int | (1,4),(1,null),(2,8),(3,null) | g: g | select g, avg(x) from f group by g | true
          g int, won decimal, tried decimal | (1,1,2),(2,1,8) | g: g | select sum(won)/sum(tried), sum(won*tried) from f | true
          d int, u text | (1,'a'),(1,'b'),(2,'a') | d: d, u: u | select count(distinct u) from f | true
          x int | (2),(2),(2),(10) | x: x | select avg(distinct x) from f | true
          g text | ('a'),('b') | g: g | select count(*), max(g) from f where g='z' | true
          g int, x int | (1,null),(1,null),(2,5) | g: g | select count(*), count(x) from f | true
          g text | ('a'),('a'),('a'),('b') | g: g | select sum(case when g='a' then 1 else 0 end) from f | true
          g text, x int | ('a',1),('a',9),('b',6) | g: g | select g,sum(x) from f group by g having max(x)>9 | true
          k int, x int | (1,10),(null,5),(9,2) | r: d.r | select sum(x) from f | true
          k int, x int | (1,10),(9,2) | r: d.r | select r,sum(x) from f join d using(k) group by r | true
          d date, x int | ('2024-01-31',10),('2024-02-01',20) | t: {time: d, grains: [week]} | select date_trunc('month',d)::date,sum(x) from f group by 1 order by 1 | false
          d date, x int | ('2024-01-31',10),('2024-02-01',20) | t: {time: d, grains: [day, week]} | select date_trunc('month',d)::date,sum(x) from f group by 1 order by 1 | true
          d date, x int | ('2024-01-02',1),('2024-12-31',2) | t: {time: d, grains: [week, year]} | select date_trunc('week',d)::date,sum(x) from f group by 1 order by 1 | true
          y int, m text, x int | (2023,'Jan',1),(2024,'Jan',2) | t: [m, y] | select y,sum(x) from f group by y order by y | true
          t timestamptz, x int | ('2024-03-01 10:00Z',1),('2024-03-01 18:45Z',2) | t: {time: t, grains: [hour, day]} | select (t at time zone 'Asia/Kolkata')::date,sum(x) from f group by 1 | false
          t timestamptz, x int | ('2024-03-01 10:00Z',1),('2024-03-01 18:45Z',2) | t: {time: t, grains: day, zone: Asia/Kolkata} | select (t at time zone 'Asia/Kolkata')::date,sum(x) from f group by 1 | true
          t timestamptz, x int | ('2024-03-01 10:00Z',1),('2024-03-01 18:45Z',2) | t: {time: t, grains: day} | select t::date,sum(x) from f group by 1 | true
          d date, x int | ('2024-05-03',1),('2024-05-20',2),('2024-06-02',4) | t: {time: d, grains: month} | select sum(x) from f where d>='2024-05-10' | true
          d date, x int | ('2024-05-03',1),('2024-05-31',2),('2024-06-02',4) | t: {time: d, grains: month} | select sum(x) from f where d between '2024-05-01' and '2024-05-31' | true
          d int, bin text, stock int | (1,'a',5),(2,'a',7),(2,'b',1) | d: d | select sum(stock) from f where d=(select max(d) from f) | true
          x bigint, g int | (6000000000000000000,1),(6000000000000000000,2) | g: g | select sum(x) from f | true
          x int | (1),(2),(3) | x: x | select count(*)/4 from f | true
          a int, b int | (1,0),(4,2) | b: b | select sum(a / b) from f where b <> 0 | false
          "order" int, "Unit Price" int, "a""b" text | (1,2,'x') | o: order, p: unit price, q: 'a"b' | select "order", "a""b", sum("Unit Price") as "It's" from f group by 1, 2 | true
          """)
  void aRewriteIsRightOrThereIsNone(
      String columns, String rows, String dimensions, String sql, boolean served)
      throws IOException, SQLException {
    table("f", columns, rows, 10);
    table("d", "k int, r text", "(1,null)", 1);
    Plan plan =
        plan(
            (dimensions.contains("d.r") ? "joins: {d: {table: d.parquet, keys: {k: k}}}\n" : "")
                + "dimensions: {"
                + dimensions
                + "}",
            sql);
    for (String dialect : List.of("duckdb", "postgres")) {
      try (Connection engine = Engines.withExport(plan, dialect)) {
        Rewrites rewrites = plan.rewrite(List.of(sql), dialect);
        assertEquals(served ? 1 : 0, Engines.checkRewrites(engine, rewrites), rewrites.toString());
      }
    }
  }

  @Test
  void theCheckFindsAStaleViewAndTheRefreshMendsIt() throws IOException, SQLException {
    cost = "rows";
    table("f", "g int, k int, x int", "(1,1,1),(2,1,1)", 10);
    table("d", "k int, r text", "(1,'N')", 1);
    String sql = "select g, sum(x) from f join d using (k) group by g; select sum(x) from f";
    Plan plan = plan("joins: {d: {table: d.parquet, keys: {k: k}}}\ndimensions: {g: g}", sql);
    Function<String, String> script =
        kind -> plan.export(ExportRequest.to("postgres").withScript(kind)).text();
    try (Connection postgres = Engines.withExport(plan, "postgres")) {
      Engines.execute(postgres, "UPDATE f SET x = 4");
      assertEquals(
          List.of(false, false),
          Engines.query(postgres, script.apply("check")).rows().stream()
              .map(row -> row.get(1))
              .toList());
      Engines.execute(postgres, script.apply("refresh"));
      assertEquals(
          List.of(true, true),
          Engines.query(postgres, script.apply("check")).rows().stream()
              .map(row -> row.get(1))
              .toList());
      assertEquals(
          2,
          Engines.checkRewrites(postgres, plan.rewrite(List.of(sql.split(";", -1)), "postgres")));
      Engines.execute(postgres, "INSERT INTO f VALUES (1, 9, 1)");
      assertTrue(
          assertThrows(SQLException.class, () -> Engines.execute(postgres, script.apply("refresh")))
              .getMessage()
              .contains("no match"));
      Engines.execute(postgres, "ROLLBACK; " + script.apply("drop"));
      assertEquals(List.of(), Engines.query(postgres, "SELECT * FROM pg_matviews").rows());
    }
  }

  @Test
  void anAggregateThatOverflowsOnFilteredFactsIsNotStoredAndTheOutlookSaysSo()
      throws IOException, SQLException {
    cost = "rows";
    table("f", "g text, a int, b int", "('tea',2,3),('soap',2000000000,5)", 10);
    String sql =
        "select sum(a * b) from f where g = 'tea'; select g, sum(b) from f group by g; select 1;"
            + " begin";
    Plan plan = plan("dimensions: {g: g}", sql);
    Plan.Outlook outlook = plan.outlook();
    assertEquals(
        List.of(2.0, 1.0, 40.0 / 22),
        List.of(outlook.calls(), outlook.served(), outlook.speedUp()));
    Reason reason = outlook.obstacles().get(0).reason();
    assertEquals(
        List.of("may-fail", 1, 12), List.of(reason.cause(), reason.line(), reason.column()));
    try (Connection engine = Engines.withExport(plan, "duckdb")) {
      assertEquals(
          1, Engines.checkRewrites(engine, plan.rewrite(List.of(sql.split(";", -1)), "duckdb")));
    }
  }

  @Test
  void aDuckDbFilesViewsAndNamesakesAreKnownToThePlan() throws SQLException {
    String url = "jdbc:duckdb:" + folder.resolve("shop.duckdb");
    try (Connection file = DriverManager.getConnection(url)) {
      Engines.execute(
          file,
          """
          CREATE TABLE paid AS SELECT TIMESTAMPTZ '2024-01-01 00:00+00' + to_hours(range) AS t FROM range(99);
          CREATE VIEW early AS SELECT hour(t) < 6 AS k FROM paid;
          CREATE VIEW recent AS SELECT k FROM early WHERE random() < 2;
          CREATE TABLE twice AS SELECT range % 2 AS k FROM range(9);
          CREATE SCHEMA archive;
          CREATE TABLE archive.twice AS SELECT 7::BIGINT AS k\
          """);
    }
    for (String fact : List.of("early", "twice", "recent")) {
      String sql = "select k, count(*) from " + fact + " group by k";
      Disk.write(
          folder.resolve("cube.yaml"),
          "source: " + url + "\nfact: " + fact + "\ndimensions: {k: k}");
      Plan plan;
      try (Advisor advisor = Advisor.open(folder.resolve("cube.yaml"))) {
        plan = advisor.advise(AdviceRequest.defaults().withBudget(Budget.parse("100%")));
      }
      Rewrites rewrites = plan.rewrite(List.of(sql), "duckdb");
      if (fact.equals("recent")) {
        assertEquals("restricted-table", rewrites.queries().get(0).declines().get(0).cause());
        continue;
      }
      try (Connection file = DriverManager.getConnection(url)) {
        Engines.execute(
            file,
            "SET TimeZone = 'America/Lima';" + plan.export(ExportRequest.to("duckdb")).text());
        for (String session :
            List.of(
                "SET TimeZone = 'UTC'",
                "SET TimeZone = 'Asia/Tokyo'; SET search_path = 'archive'")) {
          Engines.execute(file, session);
          assertEquals(1, Engines.checkRewrites(file, rewrites));
        }
      }
    }
  }

  @Test
  void hiddenConstantsCountAtTheFinestGrainAndGetNoRewrite() {
    table("f", "ts timestamp, x int", "('2024-01-01 10:00',1),('2024-03-01 10:00',2)", 10);
    String sql =
        "select date_trunc($1, ts), extract($2 from ts), sum($5) from f where ts >= date $3 -"
            + " interval $4 group by 1, 2";
    Plan plan =
        plan(
            "dimensions: {t: {time: ts, grains: [day, month]}}",
            "query,calls\n\"" + sql + "\",9\n");
    assertEquals(List.of(new Plan.Query(List.of("t_day", "t_month"), 9)), plan.workload());
    assertTrue(
        plan.rewrite(List.of(sql), "postgres").queries().get(0).reason().contains("parameters"));
  }

  @Test
  void aUniqueKeyGetsNoViewAndAMissingColumnGetsAHint() {
    table("f", "id int, x int", "(1,1),(2,1),(3,1)", 1);
    Plan plan =
        plan(
            "dimensions: {id: id}",
            "select id, sum(x) from f group by id; select x, count(*) from f group by x; select"
                + " count(*) from f where x = 1; delete from f; selec");
    assertEquals(List.of(), plan.views());
    assertTrue(
        plan.warnings().toString().contains("x: [x]")
            && plan.warnings().toString().contains("smaller than the fact table"),
        plan.warnings().toString());
    assertTrue(
        plan.queries().size() == 5
            && plan.queries().stream().allMatch(query -> query.reason() != null));
  }
}
