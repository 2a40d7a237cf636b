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
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Choosing views for several cubes at once. */
class SharedBudgetTest {
  private static final AdviceRequest REQUEST =
      AdviceRequest.defaults().withCost("rows").withBudget(Budget.parse("1%"));

  @TempDir static Path folder;
  private static Retail retail;
  private static Advisor advisor;

  @BeforeAll
  static void open() throws IOException, SQLException {
    retail = Retail.in("files", folder);
    advisor = retail.open();
  }

  @AfterAll
  static void close() {
    advisor.close();
  }

  private static List<String> views(Plan plan) {
    return plan.views().stream().map(view -> view.cube() + ":" + view.label()).sorted().toList();
  }

  private static void assertRefused(String words, Executable work) {
    String message = assertThrows(InputException.class, work).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void theLimitsCountAllCubesAndTheLogCountsOnce() {
    Plan plan = advisor.advise(REQUEST);
    assertEquals(List.of("orders", "refunds"), plan.cubes());
    assertEquals((Retail.ORDERS + Retail.REFUNDS) / 100, plan.budget().limit());
    assertEquals(
        plan.views().stream().mapToLong(Plan.ChosenView::rows).sum(), plan.budget().used());
    assertEquals(3 * Retail.ORDERS + 2 * Retail.REFUNDS, plan.cost().before());
    assertEquals(4 + 3 + 9 + 4 + 5, plan.cost().after());
    assertEquals(plan.cost().after(), plan.cost().lowerBound());
    assertEquals(6, plan.outlook().calls());
    assertEquals(4, plan.outlook().served());
    // One read of single refunds, and one of no fact table, which counts as the mean of the two.
    assertEquals((22_000 + 2000 + 4000) / (25.0 + 2000 + 4000), plan.outlook().speedUp(), 1e-9);
    List<Plan.Read> reads = plan.queries().get(0).reads();
    assertEquals(List.of("orders", "refunds"), reads.stream().map(Plan.Read::cube).toList());
    assertEquals(
        List.of("orders_by_region", "refunds_by_region"),
        reads.stream().map(Plan.Read::view).toList());
  }

  @Test
  void scarceSpaceAndPlacesGoWhereTheySaveTheMost() {
    assertEquals(
        List.of("orders:channel", "orders:region"),
        views(advisor.advise(REQUEST.withBudget(Budget.parse("8rows")))));
    Plan two = advisor.advise(REQUEST.withMaxViews(2));
    assertEquals(
        List.of("orders:placed_month, region, channel", "refunds:region, reason"), views(two));
    assertEquals(views(two), views(retail.plan(REQUEST).replan(two.request())));
  }

  @Test
  void aCubesShareIsAPlanOfItsOwn() {
    Plan plan = retail.plan(REQUEST.withPinned(List.of("refunds:total")));
    Plan orders = plan.cube("orders");
    Path file = folder.resolve("refunds.json");
    plan.cube("Refunds").save(file);
    Plan refunds = Plan.read(file);
    assertEquals(List.of("refunds"), refunds.cubes());
    assertEquals(
        plan.views().stream().filter(view -> view.cube().equals("refunds")).toList(),
        refunds.views());
    assertEquals(plan.cost().after(), orders.cost().after() + refunds.cost().after());
    assertEquals(plan.budget().limit() - orders.budget().used(), refunds.budget().limit());
    assertEquals(
        plan.candidates().size(), orders.candidates().size() + refunds.candidates().size());
    assertEquals(views(refunds), views(refunds.replan(refunds.request())));
    try (PlanRunner runner = PlanRunner.open(refunds, Progress.NONE)) {
      // The other cube's facts are still there to be read.
      assertEquals(
          List.of("refunds_by_region"),
          runner.query(List.of(Retail.BOTH)).results().get(0).views());
    }
    assertRefused("Did you mean 'orders'?", () -> plan.cube("order"));
  }

  @Test
  void viewsAreNamedWithTheirCubeWhereThatIsInDoubt() {
    Plan plan =
        retail.plan(
            REQUEST
                .withPinned(List.of("refunds:region", "reason"))
                .withExcluded(List.of("channel")));
    assertTrue(plan.explain(List.of("reason", "region")).reason().startsWith("It is pinned."));
    assertEquals("It is excluded.", plan.explain(List.of("orders:channel")).reason());
    assertEquals(List.of(List.of("orders:channel")), plan.excluded());
    assertEquals(views(plan), views(plan.replan(plan.request())));
    assertEquals(
        List.of("refunds:customer", "region"), advisor.levelsOf(List.of("refunds:customer")));
    assertEquals(47, advisor.count(List.of("refunds:customer")));
    assertRefused(
        "as in orders:region", () -> advisor.advise(REQUEST.withPinned(List.of("region"))));
    assertRefused("No cube has the view", () -> advisor.levelsOf(List.of("channel", "reason")));
    assertRefused("Did you mean 'refunds'?", () -> advisor.levelsOf(List.of("refund:reason")));
    assertRefused(
        "of one cube", () -> advisor.levelsOf(List.of("orders:region", "refunds:reason")));
  }

  @Test
  void levelsAreLeftOutOfOneCubeOrOfAll() {
    Function<List<String>, List<String>> regional =
        without ->
            views(advisor.advise(REQUEST.withoutLevels(without))).stream()
                .filter(view -> view.contains("region"))
                .toList();
    assertEquals(List.of("orders:region"), regional.apply(List.of("refunds:customer", "region")));
    assertEquals(List.of(), regional.apply(List.of("region")));
    assertRefused("No cube has the level 'colour'", () -> regional.apply(List.of("colour")));
  }

  @Test
  void oneCubeOfSeveralCanBeSizedAndSummarised() {
    assertRefused("--cube, from: orders, refunds", () -> advisor.estimate(Sizing.defaults()));
    assertEquals(Retail.REFUNDS, advisor.cube("refunds").estimate(Sizing.defaults()).factRows());
    Plan plan = retail.plan(REQUEST.withError("10%").withMeasure("refunds:total"));
    assertTrue(plan.cube("orders").summaries().isEmpty());
    assertEquals(plan.summaries(), plan.cube("refunds").summaries());
    try (PlanRunner runner = PlanRunner.open(plan, Progress.NONE)) {
      assertEquals(
          List.of(false, true),
          runner.queryApproximately(Retail.QUERIES.subList(2, 4)).results().stream()
              .map(Answers.Result::approximate)
              .toList());
    }
  }

  @Test
  void progressNamesTheCubeAndASavedPlanGivesTheSamePlan() {
    Set<String> tasks = ConcurrentHashMap.newKeySet();
    Plan saved = retail.plan(REQUEST);
    try (Advisor again =
        Advisor.open(folder.resolve("returns/plan.json"), (task, fraction) -> tasks.add(task))) {
      assertEquals(saved.toJson(), again.advise(REQUEST).toJson());
    }
    for (String cube : saved.cubes()) {
      assertTrue(
          tasks.stream().anyMatch(task -> task.startsWith(cube + ": Counting")), tasks.toString());
    }
  }

  @Test
  void cubesThatCannotBeToldApartAreRefused() throws IOException {
    Path orders = retail.cubes().get(0);
    assertRefused(
        "Two cubes are named 'orders'", () -> Advisor.open(List.of(orders, orders), Progress.NONE));
    assertRefused(
        "is data",
        () -> Advisor.open(List.of(orders, folder.resolve("refunds.parquet")), Progress.NONE));
    Path twin =
        Files.writeString(
            folder.resolve("twin.yaml"),
            Files.readString(orders).replace("name: orders", "name: twin"));
    try (Advisor both = Advisor.open(List.of(orders, twin), Progress.NONE)) {
      assertRefused("have the same fact table", () -> both.advise(REQUEST));
    }
  }

  @Test
  void aLargeLatticeBesideAnotherKeepsOnlyTheViewsThatMatter(@TempDir Path own) {
    List<String> columns = IntStream.range(0, 10).mapToObj(i -> "c" + i).toList();
    Path wide =
        Cubes.of(
            own,
            IntStream.range(0, 10)
                .mapToObj(i -> "hash(range, " + i + ") % 3 AS c" + i)
                .collect(Collectors.joining(", ", "SELECT ", " FROM range(3000)")),
            columns.stream()
                .map(column -> column + ": " + column)
                .collect(Collectors.joining(", ", "dimensions: {", "}")));
    Disk.write(
        own.resolve("log.sql"),
        IntStream.range(0, 5)
            .mapToObj(i -> "select count(*) from f group by c" + i + ", c" + (i + 1))
            .collect(Collectors.joining(";")));
    AdviceRequest request =
        REQUEST
            .withBudget(Budget.parse("120rows"))
            .withMaxViews(2)
            .withWorkloads(List.of(own.resolve("log.sql")))
            .withSizing(Sizing.defaults().withEstimator("exact"));
    try (Advisor both = Advisor.open(List.of(wide, retail.cubes().get(0)), Progress.NONE)) {
      Plan thinned = both.advise(request);
      Plan whole = both.cube("f").advise(request);
      assertEquals(1024, whole.candidates().size());
      assertTrue(thinned.cube("f").candidates().size() < 32);
      assertEquals(whole.cost().after(), thinned.cost().after());
      assertTrue(thinned.cost().proven());
    }
  }

  @Test
  void aSelectReadsAViewOfAnExpressionOrOfItsColumn(@TempDir Path own) {
    Path cube =
        Cubes.of(
            own,
            "SELECT range % 7 AS qty FROM range(500)",
            "dimensions: {qty: qty, bulk: {name: bulk, sql: qty > 4}}");
    List<String> log =
        List.of(
            "select qty > 4, count(*) from f group by 1", "select qty, count(*) from f group by 1");
    Disk.write(own.resolve("log.sql"), String.join(";", log));
    try (Advisor both = Advisor.open(List.of(retail.cubes().get(0), cube), Progress.NONE)) {
      both.advise(
              REQUEST
                  .withBudget(Budget.parse("2rows"))
                  .withWorkloads(List.of(own.resolve("log.sql"))))
          .save(own.resolve("plan.json"));
    }
    Plan narrow = Plan.read(own.resolve("plan.json"));
    assertEquals(
        new Plan.Read(List.of("bulk"), "f_by_bulk", null, "f", List.of(List.of("qty")), List.of()),
        narrow.queries().get(0).reads().get(0));
    Plan wide = narrow.replan(narrow.request().withBudget(Budget.parse("7rows")));
    assertEquals(
        new Plan.Read(List.of("qty"), "f_by_qty", null, "f", List.of(List.of("bulk")), List.of()),
        wide.queries().get(0).reads().get(0));
    assertEquals(7 + 7, wide.cost().after());
    assertEquals("f_by_qty", wide.rewrite(log, "duckdb").queries().get(0).view());
  }
}
