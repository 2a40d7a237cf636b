package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Plans by time on a real PostgreSQL. No test measures a time: they follow from fixed constants.
 */
class TimeTest {
  private static final String BY_CHANNEL = "select channel, sum(total) from orders group by 1";
  private static final String BY_PRODUCT = "select product, sum(total) from orders group by 1";
  private static final String OF_A_SHOP =
      "select product, sum(total) from orders where shop = 7 group by 1";
  private static final AdviceRequest ROOMY =
      AdviceRequest.defaults().withBudget(Budget.parse("100%"));

  @TempDir static Path folder;
  private static String url;

  @BeforeAll
  static void makeTables() throws IOException, SQLException {
    url = Engines.postgresUrl();
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(
          connection,
          """
          create table orders as select i % 15000 as person, i % 50 as product, i / 7 % 100 as shop, i % 3 as channel,
            i % 50 / 10 as family, date '2024-01-01' + i / 100 as day, i % 17 as total from generate_series(0, 35999) as g(i);
          create index on orders (person);
          create table parted (like orders) partition by range (day);
          create table p0 partition of parted for values from ('2024-01-01') to ('2024-05-01');
          create table p1 partition of parted for values from ('2024-05-01') to ('2024-09-01');
          create table p2 partition of parted for values from ('2024-09-01') to ('2025-01-01');
          insert into parted select * from orders
          """);
    }
  }

  /**
   * Takes lines of calls, milliseconds in all and a statement, as pg_stat_statements exports them.
   */
  private static Plan plan(AdviceRequest request, String... log) {
    Path file = folder.resolve("log.csv");
    Disk.write(file, "calls,total_exec_time,query\n" + String.join("\n", log) + "\n");
    try (Advisor advisor = Advisor.open(List.of(url), List.of(file), Progress.NONE)) {
      advisor.advise(request).save(folder.resolve("plan.json"));
    }
    return Plan.read(folder.resolve("plan.json"));
  }

  private static String called(int calls, String sql) {
    return calls + ",,\"" + sql + "\"";
  }

  private static List<String> labels(Plan plan) {
    return plan.views().stream().map(Plan.ChosenView::label).toList();
  }

  @Test
  void aLoggedDurationDecidesWhichQueryGetsTheOnlyView() {
    AdviceRequest tight = ROOMY.withBudget(Budget.parse("50rows"));
    Plan plan = plan(tight, "10,9000,\"" + BY_PRODUCT + "\"", "10,20,\"" + BY_CHANNEL + "\"");
    assertEquals(List.of("product"), labels(plan));
    assertEquals(9.02, plan.time().orElseThrow().before(), 1e-3);
    assertEquals(
        List.of("channel"),
        labels(plan(tight, "10,20,\"" + BY_PRODUCT + "\"", "10,9000,\"" + BY_CHANNEL + "\"")));
  }

  @Test
  void viewsMustPayForTheirRefreshesAndSaveMoreThanNextToNothing() {
    Plan free =
        plan(
            ROOMY,
            called(400, BY_CHANNEL),
            called(10, OF_A_SHOP),
            called(10, OF_A_SHOP.replace("7", "8")));
    assertEquals(2, free.views().size());
    assertEquals(List.of("channel"), labels(free.replan(free.request().withRefreshes(40))));
    Plan none = free.replan(free.request().withRefreshes(4000));
    assertTrue(
        none.views().isEmpty() && none.warnings().toString().contains("refreshes"),
        none.warnings().toString());
    String[] lopsided = {
      called(50_000, BY_CHANNEL),
      called(1, "select shop, product, sum(total) from orders group by 1, 2")
    };
    assertEquals(List.of("channel"), labels(plan(ROOMY, lopsided)));
    assertEquals(2, plan(ROOMY.withCost("rows"), lopsided).views().size());
  }

  @Test
  void aViewIsIndexedByWhatItsQueriesFilterBy() {
    Plan.ChosenView view =
        plan(
                ROOMY,
                called(5, OF_A_SHOP.replace("product", "day")),
                called(5, OF_A_SHOP.replace("product", "day").replace("7", "8")))
            .views()
            .get(0);
    assertEquals(List.of("shop"), view.order());
    assertEquals(List.of(List.of("shop")), view.indexes());
  }

  @Test
  void theFactsAreReadWhereAnIndexOrAPartitionIsQuicker() {
    Map.of("orders", "person = 77", "parted", "day < '2024-02-01'")
        .forEach(
            (table, few) -> {
              Plan plan =
                  plan(
                      ROOMY.withPinned(List.of("person", "day_day")),
                      called(5, "select person, day, sum(total) from " + table + " group by 1, 2"));
              String sum = "select sum(total) from " + table;
              List<Rewrites.Query> rewrites =
                  plan.rewrite(List.of(sum, sum + " where " + few), "postgres").queries();
              assertNotNull(rewrites.get(0).view());
              assertTrue(
                  String.valueOf(rewrites.get(1).reason()).contains("so few of the facts"),
                  rewrites.toString());
            });
  }

  @Test
  void theForecastCountsWhatNoViewServesAndBoundsThePlan() {
    Plan plan =
        plan(
            ROOMY,
            called(9, BY_CHANNEL),
            called(3, "select * from orders where total = 3"),
            called(3, "select * from orders order by person limit 5"));
    Plan.Time time = plan.time().orElseThrow();
    List<Plan.Seconds> each = plan.queries().stream().map(Plan.Statement::seconds).toList();
    assertTrue(
        each.get(0).after() < each.get(0).before() / 3
            && each.get(1).after() == each.get(1).before()
            && each.get(2).before() < each.get(1).before() / 3,
        each.toString());
    assertEquals(time.before() / time.after(), plan.outlook().speedUp(), 0.01);
    assertEquals(time.before() - time.after(), plan.views().get(0).seconds().saved(), 1e-4);
    assertTrue(
        time.cost().lowerBound() <= time.cost().after() && time.after() <= time.cost().after());
    assertEquals(9 * 36_000, plan.cost().before());
  }

  @Test
  void leftOverBudgetServesOtherConstantsAndNeighbours() {
    String[] log = {
      called(1, "select count(*) filter (where channel = 1) from orders"),
      called(1, BY_PRODUCT),
      called(1, "select shop, max(total) from orders group by 1"),
      called(1, "select family, count(*) from orders where day >= '2024-03-03' group by 1"),
      called(40, "select * from orders where total = 3")
    };
    List<String> unseen =
        List.of(
            "select count(*) filter (where channel = 2) from orders",
            "select family, product, sum(total) from orders group by 1, 2",
            "select product, max(total) from orders group by 1");
    assertEquals(
        List.of(true, true, true),
        plan(ROOMY, log).rewrite(unseen, "postgres").queries().stream()
            .map(query -> query.view() != null)
            .toList());
  }

  @Test
  void refreshesAndTimeNeedEachOtherAndALog() {
    Plan rows = plan(ROOMY.withCost("rows"), called(1, BY_CHANNEL));
    assertEquals(Optional.empty(), rows.time());
    assertThrows(InputException.class, () -> rows.replan(ROOMY.withCost("time")));
    assertThrows(InputException.class, () -> rows.replan(rows.request().withRefreshes(1)));
    assertThrows(InputException.class, () -> ROOMY.withRefreshes(-1));
  }
}
