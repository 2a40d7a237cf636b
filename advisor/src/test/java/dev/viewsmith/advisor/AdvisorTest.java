package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdvisorTest {
  private static final Sizing EXACT = Sizing.defaults().withEstimator("exact");
  private static final AdviceRequest DEFAULTS = AdviceRequest.defaults();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"3%", "50%", "200%", "2MB"})
  void aConfirmedPlanFitsAndIsNearlyAsGoodAsExactSizesGive(String budget) {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      AdviceRequest request = DEFAULTS.withBudget(Budget.parse(budget));
      Plan plan = advisor.advise(request.withSizing(Sizing.defaults().withSample("2%")));
      Map<List<String>, Long> truth = Cubes.rows(advisor.estimate(EXACT));
      plan.views().forEach(view -> assertEquals(truth.get(view.levels()), view.rows()));
      assertEquals(
          plan.budget().used(),
          plan.views().stream()
              .mapToLong(view -> budget.endsWith("B") ? view.bytes() : view.rows())
              .sum());
      assertTrue(
          plan.confirmed()
              && plan.budget().used() <= plan.budget().limit()
              && plan.views().size() <= 20);
      assertEquals(
          plan.cost().before() - plan.cost().after(),
          plan.views().stream().mapToDouble(Plan.ChosenView::benefit).sum());
      assertTrue(
          plan.cost().after() <= 1.02 * advisor.advise(request.withSizing(EXACT)).cost().after());
    }
  }

  @Test
  void earlierRequestsDoNotChangeAPlan() {
    Path cube = Cubes.skewed(folder);
    try (Advisor fresh = Advisor.open(cube);
        Advisor used = Advisor.open(cube)) {
      used.estimate(EXACT);
      used.advise(DEFAULTS.withBudget(Budget.parse("70%")));
      assertEquals(fresh.advise(DEFAULTS).toJson(), used.advise(DEFAULTS).toJson());
    }
  }

  @ParameterizedTest
  @CsvSource({"range // 100, 2000", "CASE WHEN range % 20 = 0 THEN range ELSE -1 END, 10001"})
  void sortedAndSkewedKeysAreRightOnceConfirmed(String key, long groups) {
    try (Advisor advisor =
        Advisor.open(
            Cubes.of(
                folder,
                "SELECT " + key + " AS k, 1 AS one FROM range(200000)",
                "dimensions: {k: k, one: one}"))) {
      assertEquals(
          groups,
          advisor.advise(DEFAULTS).views().stream()
              .mapToLong(Plan.ChosenView::rows)
              .max()
              .orElseThrow());
    }
  }

  @Test
  void shuklasFirstDatabaseHasACubeOf42Rows() {
    Path cube =
        Cubes.of(
            folder,
            "SELECT range % 3 AS product, 'soap' AS type, 'hygiene' AS category, range % 5 AS"
                + " store, 'west' AS region FROM range(15)",
            "dimensions: {p: [product, type, category], s: [store, region]}");
    try (Advisor advisor = Advisor.open(cube)) {
      assertEquals(42, advisor.estimate(EXACT).views().stream().mapToLong(ViewSize::rows).sum());
    }
  }

  @Test
  void pinsAndExclusionsAreKept() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Plan.ChosenView favourite = advisor.advise(DEFAULTS).views().get(0);
      Plan plan =
          advisor.advise(
              DEFAULTS.withExcluded(favourite.levels()).withPinned(List.of("a0")).withMaxViews(3));
      assertEquals(
          List.of("f_by_a0"),
          plan.views().stream()
              .filter(Plan.ChosenView::pinned)
              .map(Plan.ChosenView::name)
              .toList());
      assertTrue(
          plan.views().size() <= 3
              && plan.views().stream().noneMatch(view -> view.levels().equals(favourite.levels())));
      assertThrows(
          InputException.class,
          () -> advisor.advise(DEFAULTS.withPinned(List.of("a0", "b0", "d"))));
    }
  }

  @Test
  void aBudgetThatFitsNothingGivesAnEmptyPlanThatSaysWhy() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Plan plan = advisor.advise(DEFAULTS.withBudget(Budget.parse("0rows")));
      assertEquals(List.of(), plan.views());
      assertTrue(plan.warnings().get(0).contains("no view fits"));
    }
  }

  @Test
  void aSavedPlanReadsBackTheSameFromAnotherFolder() throws IOException {
    Path file = Files.createDirectory(folder.resolve("plans")).resolve("plan.json");
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Plan plan = advisor.advise(DEFAULTS);
      plan.save(file);
      assertTrue(Files.readString(file).contains("\"fact\":\"../f.parquet\""));
      assertEquals(plan.toJson(), Plan.read(file).toJson());
    }
  }

  @Test
  void workCanBeCancelled() {
    AtomicBoolean started = new AtomicBoolean();
    Progress progress =
        new Progress() {
          @Override
          public void update(String task, double fraction) {
            started.compareAndSet(false, task.startsWith("Counting"));
          }

          @Override
          public boolean isCancelled() {
            return started.get();
          }
        };
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder), progress)) {
      assertThrows(CancellationException.class, () -> advisor.estimate(EXACT));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "10% | 33677",
        "200% | 673552",
        "50,000 rows | 50000",
        "1.5kB | 1500",
        "2GiB | 2147483648"
      })
  void budgetsAreRead(String text, long limit) {
    assertEquals(limit, Budget.parse(text).space.limit(336_776));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plenty", "-5%", "500", "1.5rows", "1,5GB", ""})
  void senselessBudgetsAreRefused(String text) {
    assertThrows(InputException.class, () -> Budget.parse(text));
  }

  @Test
  void theExampleInTheDocsIsTheOneThatRunsHere() throws IOException {
    Path plan = folder.resolve("plan.json");
    assertEquals(
        ApiExample.advise(Cubes.skewed(folder), plan).size(), Plan.read(plan).views().size());
    String shown =
        Files.readString(Path.of("../docs/java-api.md"))
            .split("```java\n", -1)[1]
            .split("```", -1)[0];
    String source =
        Files.readString(Path.of("src/test/java/dev/viewsmith/advisor/ApiExample.java"));
    assertTrue(source.replaceAll("\\s", "").contains(shown.replaceAll("\\s", "")));
  }

  @Test
  void aPlanBoundsItselfAndShowsOtherBudgets() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      AdviceRequest request = DEFAULTS.withBudget(Budget.parse("60%"));
      Plan plan = advisor.advise(request);
      Plan exact = advisor.advise(request.withSizing(EXACT));
      assertTrue(exact.cost().proven() && !plan.cost().proven());
      assertTrue(
          exact.cost().lowerBound() <= plan.cost().after()
              && plan.cost().after() <= 1.02 * exact.cost().lowerBound());
      assertTrue(plan.cost().after() <= advisor.advise(request.withSelector("hru")).cost().after());
      List<Double> costs = exact.curve().stream().map(Plan.Point::cost).toList();
      assertEquals(costs.stream().sorted(Comparator.reverseOrder()).toList(), costs);
      assertEquals(1, exact.curve().stream().filter(Plan.Point::knee).count());
      AdviceRequest smaller = DEFAULTS.withBudget(Budget.parse("20%"));
      assertEquals(
          advisor.advise(smaller.withSizing(EXACT)).cost().after(),
          exact.replan(smaller).cost().after(),
          0.002 * exact.cost().after());
    }
  }

  @Test
  void everyViewHasAReason() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Plan plan =
          advisor.advise(DEFAULTS.withSizing(EXACT).withMaxViews(3).withExcluded(List.of("g")));
      assertTrue(plan.explain(plan.views().get(0).levels()).reason().contains("Without it"));
      assertEquals("It is excluded.", plan.explain(List.of("g")).reason());
      assertTrue(plan.explain(List.of("a0", "b0")).reason().contains("whole budget is 6,000 rows"));
      assertTrue(plan.explain(List.of("e")).reason().contains("Making room"));
      assertEquals(
          3,
          plan.candidates().stream().filter(view -> plan.explain(view.levels()).chosen()).count());
    }
  }

  @Test
  void seventyDimensionsGetAConfirmedPlan() {
    String columns =
        IntStream.range(0, 70)
            .mapToObj(i -> "hash(range * 128 + " + i + ") % 2 AS c" + i)
            .collect(Collectors.joining(", "));
    Path cube =
        Cubes.of(
            folder,
            "SELECT " + columns + " FROM range(3000)",
            IntStream.range(0, 70)
                .mapToObj(i -> "c" + i + ": c" + i)
                .collect(Collectors.joining(", ", "dimensions: {", "}")));
    try (Advisor advisor = Advisor.open(cube)) {
      Plan plan = advisor.advise(DEFAULTS.withBudget(Budget.parse("50%")).withMaxViews(5));
      assertTrue(
          plan.confirmed()
              && plan.budget().used() <= 1500
              && plan.views().stream().allMatch(view -> view.levels().size() >= 7));
      assertTrue(plan.warnings().get(0).contains("1,180,591,620,717,411,303,424 views"));
    }
  }
}
