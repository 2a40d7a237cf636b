package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a plan foretells, for other views than its own and for other queries. */
class ForecastTest {
  private static final String BY_SHOP = "SELECT shop, sum(amount) FROM sales GROUP BY shop";
  private static final String BY_DAY = "SELECT day, sum(amount) FROM sales GROUP BY day";

  @TempDir static Path folder;
  private static Plan timed;
  private static Plan inRows;

  @BeforeAll
  static void plan() {
    Disk.write(
        folder.resolve("sales.csv"),
        IntStream.range(0, 20_000)
            .mapToObj(i -> i % 7 + "," + i % 30 + "," + i % 101 + "\n")
            .collect(Collectors.joining("", "shop,day,amount\n", "")));
    Disk.write(folder.resolve("log.sql"), BY_SHOP + ";\n" + BY_SHOP + ";\n" + BY_DAY + ";\n");
    try (Advisor advisor =
        Advisor.open(
            List.of(folder.resolve("sales.csv").toString()),
            List.of(folder.resolve("log.sql")),
            Progress.NONE)) {
      AdviceRequest request = AdviceRequest.defaults().withBudget(Budget.parse("10rows"));
      advisor.advise(request).save(folder.resolve("plan.json"));
      timed = Plan.read(folder.resolve("plan.json"));
      inRows = advisor.advise(request.withCost("rows"));
    }
  }

  private static Verification verify(Plan plan, String... others) {
    Disk.write(folder.resolve("other.sql"), String.join(";\n", others));
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      return runner.verify(
          others.length == 0 ? List.of() : List.of(folder.resolve("other.sql")), 10);
    }
  }

  @Test
  void thePlansOwnQueriesKeepTheirForecasts() {
    Verification outcome = verify(timed);
    assertEquals(
        timed.queries().stream().map(Plan.Statement::seconds).toList(),
        outcome.queries().stream().map(Verification.Query::forecast).toList());
    assertEquals(timed.outlook().speedUp(), requireNonNull(outcome.forecastSpeedUp()), 0.01);
  }

  @Test
  void otherQueriesAreForetoldFromThePlansStatistics() {
    Verification outcome =
        verify(
            timed,
            BY_SHOP.replace("shop,", "shop AS place,"),
            "SELECT shop, median(amount) FROM sales GROUP BY shop",
            "SELECT shop, max(amount * day) FROM sales GROUP BY shop",
            "DELETE FROM sales");
    assertEquals(timed.queries().get(0).seconds(), outcome.queries().get(0).forecast());
    for (Verification.Query unserved : outcome.queries().subList(1, 3)) {
      Plan.Seconds seconds = requireNonNull(unserved.forecast());
      assertTrue(seconds.before() > 0 && seconds.before() == seconds.after(), unserved.toString());
    }
    assertNull(outcome.queries().get(3).forecast());
    assertTrue(requireNonNull(outcome.forecastSpeedUp()) > 1);
  }

  @Test
  void aPlanInRowsForetellsNoTimes() {
    Verification outcome = verify(inRows);
    assertNull(outcome.forecastSpeedUp());
    assertNull(outcome.queries().get(0).forecast());
    assertTrue(inRows.whatIf("sales").isEmpty());
  }

  @Test
  void aViewSavesNothingOnTopOfItself() {
    WhatIf times = timed.whatIf("sales").orElseThrow();
    List<List<String>> shop = List.of(List.of("shop"));
    assertEquals(
        requireNonNull(timed.views().get(0).seconds()).saved(),
        times.savings(shop, List.of())[0],
        2e-6);
    assertEquals(0, times.savings(shop, shop)[0]);
    assertEquals(
        Arrays.asList(List.of("shop"), null),
        times.reads(shop).stream().map(WhatIf.Read::view).toList());
  }
}
