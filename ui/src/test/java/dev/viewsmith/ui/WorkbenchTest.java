package dev.viewsmith.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbenchTest {
  @TempDir Path folder;

  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private Workbench workbench;

  @BeforeEach
  void open() throws InterruptedException {
    workbench = new Workbench(new Jobs(events::add), new Recent(folder.resolve("recent")));
    workbench.open(Examples.named("shukla-1").writeTo(folder, Progress.NONE).toString());
    settle();
  }

  @AfterEach
  void close() {
    workbench.close();
  }

  private void settle() throws InterruptedException {
    while (workbench.jobs.pending.get() > 0) {
      events.take().run();
    }
  }

  @Test
  void theLastOfManyBudgetsIsConfirmed() throws InterruptedException {
    Stream.of("20%", "30%", "70%").forEach(workbench.settings.budget::set);
    settle();
    assertTrue(workbench.plan().confirmed() && workbench.plan().budget().limit() == 42_000);
    assertEquals(
        List.of(Inputs.of(folder.resolve("cube.yaml").toString())), workbench.recent.list());
  }

  @Test
  void mistakesLeaveTheOpenWork() throws InterruptedException {
    Plan before = workbench.plan();
    workbench.open(folder.resolve("gone.yaml").toString());
    settle();
    assertTrue(workbench.jobs.error.get().contains("gone.yaml"));
    workbench.settings.budget.set("plenty");
    assertTrue(workbench.jobs.error.get().contains("plenty"));
    assertSame(before, workbench.plan());
  }

  @Test
  void aSavedPlanIsExploredWithoutItsData() throws IOException, InterruptedException {
    workbench.write(folder.resolve("plan.json"), Plan::save);
    settle();
    Files.delete(folder.resolve("facts.parquet"));
    workbench.open(folder.resolve("plan.json").toString());
    settle();
    workbench.settings.budget.set("50%");
    settle();
    assertTrue(
        workbench.jobs.error.get().isEmpty()
            && workbench.plan().budget().limit() == 30_000
            && !workbench.live.get());
    workbench.confirm();
    settle();
    assertTrue(workbench.jobs.error.get().contains("facts.parquet"));
  }

  @Test
  void pinsAndLevelsReachThePlanAndTheCommandLine() throws InterruptedException {
    workbench.settings.toggle(workbench.settings.pinned, List.of("b1"));
    workbench.switchLevel("a0", false);
    workbench.count(List.of("a2"));
    settle();
    assertTrue(
        workbench.plan().candidates().size() == 9
            && workbench.plan().views().stream().anyMatch(Plan.ChosenView::pinned));
    assertEquals(Map.of(List.of("a2"), 50L), workbench.counted.get());
    assertTrue(workbench.commandLine().endsWith("--without a0 --pin b1"), workbench.commandLine());
  }

  @Test
  void cancellingKeepsThePlan() throws InterruptedException {
    Plan before = workbench.plan();
    workbench.settings.estimator.set("exact");
    workbench.jobs.cancelAll();
    settle();
    assertTrue(before.equals(workbench.plan()) && workbench.jobs.error.get().isEmpty());
  }
}
