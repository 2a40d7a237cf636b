package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
  @TempDir Path folder;

  @Test
  void itsFiguresAreThoseThatEstimateAndAdviseGive() {
    Sizing sizing = Sizing.defaults().withSample("1%").withSeed(7);
    Budget budget = Budget.parse("50%");
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Comparison comparison =
          advisor.compare(
              ComparisonRequest.defaults()
                  .withTrials(1)
                  .withSizing(sizing)
                  .withBudgets(List.of(budget)));
      Map<String, Comparison.Result> results =
          comparison.estimators().stream()
              .collect(Collectors.toMap(Comparison.Result::name, result -> result));
      assertEquals(Set.copyOf(Sizing.estimators()), results.keySet());
      assertEquals(
          advisor.estimate(sizing).views().stream().map(ViewSize::rows).toList(),
          results.get("pma").rows());
      Map<List<String>, Long> truth = Cubes.rows(advisor.estimate(sizing.withEstimator("exact")));
      Plan plan =
          advisor.advise(
              AdviceRequest.defaults()
                  .withSizing(sizing.withEstimator("gee"))
                  .withBudget(budget)
                  .withSelector("hru")
                  .withMaxViews(1000)
                  .withConfirmation(false));
      Comparison.PlanResult gee = results.get("gee").plans().get(0);
      assertEquals(
          plan.views().stream().mapToLong(view -> truth.get(view.levels())).sum() / 30_000.0,
          gee.budgetUsed(),
          1e-9);
      assertTrue(gee.overrun());
      assertEquals(1, results.get("exact").plans().get(0).costRatio());
      assertTrue(comparison.recommendation().startsWith("Use "), comparison.recommendation());
    }
  }

  @Test
  void aSubsetIsSeeded() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      ComparisonRequest request =
          ComparisonRequest.defaults().withEstimators(List.of("pcsa")).withViews(10);
      assertEquals(10, advisor.compare(request).views().size());
      assertEquals(advisor.compare(request).views(), advisor.compare(request).views());
      assertNotEquals(
          advisor.compare(request).views(),
          advisor.compare(request.withSizing(Sizing.defaults().withSeed(2))).views());
    }
  }

  @Test
  void sizingOptionsDoWhatTheySay() {
    try (Advisor advisor = Advisor.open(Cubes.skewed(folder))) {
      Sizes part =
          advisor.estimate(
              Sizing.defaults().withEstimator("pcsa").withSketchError("1%"), List.of("a0", "d"));
      assertEquals(8192, part.estimator().buckets());
      assertEquals(144 / 3 / 2, part.views().size());
      long actual =
          advisor
              .estimate(Sizing.defaults().withEstimator("exact"), List.of("a0", "d"))
              .total()
              .rows();
      assertTrue(part.total().low() <= actual && actual <= part.total().high());
      int rows =
          advisor
              .estimate(Sizing.defaults().withEstimator("gamma-poisson").withSample("auto"))
              .estimator()
              .sampleRows();
      assertTrue(
          rows > 1000 && rows < 60_000 && Integer.bitCount(rows / 1000) == 1, rows + " rows");
    }
  }
}
