package dev.viewsmith.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeveralCubesWorkbenchTest {
  @TempDir Path folder;

  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private Workbench workbench;
  private Inputs inputs;

  @BeforeEach
  void open() throws InterruptedException {
    workbench = new Workbench(new Jobs(events::add), new Recent(folder.resolve("recent")));
    inputs = SmallShop.writeTo(folder);
    workbench.open(inputs, folder.resolve("cubes"));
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
    assertEquals("", workbench.jobs.error.get());
  }

  private void pick(String cube) throws InterruptedException {
    workbench.pickCube(cube);
    settle();
  }

  private Shown shown() {
    return Objects.requireNonNull(workbench.shown.get());
  }

  private List<String> pinned() {
    return workbench.plan().views().stream()
        .filter(Plan.ChosenView::pinned)
        .map(view -> view.cube() + " " + view.levels())
        .toList();
  }

  @Test
  void pinsCountsAndLevelsAreOfThePickedCube() throws InterruptedException {
    assertEquals("sales", shown().cube());
    workbench.selected.set(List.of("shop"));
    workbench.settings.toggle(workbench.settings.pinned, workbench.names().view(List.of("shop")));
    // The plan for that pin is still being made.
    pick("refunds");
    assertEquals("refunds", shown().cube());
    assertNull(workbench.selected.get());
    assertEquals(Set.of("shop", "why"), Set.copyOf(workbench.levels.get()));

    workbench.settings.toggle(workbench.settings.pinned, workbench.names().view(List.of("shop")));
    workbench.count(List.of("why"));
    workbench.switchLevel("shop", false);
    settle();
    assertEquals(List.of("sales [shop]"), pinned());
    assertEquals(2, shown().model().count());
    assertEquals(Map.of(List.of("refunds:why"), 3L), workbench.counted.get());
    assertTrue(
        workbench.commandLine().endsWith("log.sql --without refunds:shop --pin sales:shop"),
        workbench.commandLine());

    workbench.write(folder.resolve("plan.json"), Plan::save);
    settle();
    workbench.open(folder.resolve("plan.json").toString());
    settle();
    pick("visits");
    assertEquals(List.of(), workbench.levels.get());
    workbench.settings.toggle(workbench.settings.excluded, workbench.names().view(List.of()));
    settle();
    assertEquals(List.of(), shown().model().chosen());
    assertEquals(List.of("sales [shop]"), pinned());
    assertFalse(workbench.live.get());
  }

  @Test
  void savedCubesGiveTheSameViewsAndANewLogDrawsNewCubes() throws InterruptedException {
    Plan drawn = workbench.plan();
    assertEquals(List.of(inputs), workbench.recent.list());
    Disk.write(folder.resolve("other.sql"), "SELECT pages, count(*) FROM visits GROUP BY pages;");
    workbench.settings.budget.set("50%");
    workbench.useWorkload(folder.resolve("other.sql"));
    settle();
    assertEquals(List.of("visits"), workbench.plan().cubes());
    assertEquals(150, workbench.plan().budget().limit());

    workbench.open(
        Inputs.ofFiles(
            drawn.cubes().stream()
                .map(cube -> folder.resolve("cubes/" + cube + ".yaml"))
                .toList()));
    settle();
    assertEquals(drawn.views(), workbench.plan().views());
  }

  @Test
  void summariesAndComparisonsStayWithTheirCube() throws InterruptedException {
    workbench.settings.measure.set("refunds:count");
    workbench.settings.error.set("10%");
    settle();
    assertEquals("refunds", shown().cube());
    assertTrue(shown().model().plan().summaries().isPresent());
    List<Summaries.Cell> cells = new ArrayList<>();
    workbench.cells(List.of("why"), cells::addAll);
    workbench.compare(1);
    settle();
    assertEquals(List.of(300.0, 300.0, 300.0), cells.stream().map(Summaries.Cell::exact).toList());
    Comparison ofRefunds = Objects.requireNonNull(workbench.comparison.get());

    pick("sales");
    assertNull(workbench.comparison.get());
    assertEquals("refunds:count", workbench.settings.measure.get());
    pick("refunds");
    assertSame(ofRefunds, workbench.comparison.get());
  }

  @Test
  void theCostAndTheRefreshesGoIntoThePlanAndComeBackFromIt() throws InterruptedException {
    workbench.settings.refreshes.set("1000");
    settle();
    assertEquals(List.of(), workbench.plan().views());
    assertTrue(workbench.commandLine().contains("--refreshes 1000"));
    workbench.write(folder.resolve("timed.json"), Plan::save);
    workbench.settings.cost.set("rows");
    settle();
    assertTrue(workbench.plan().time().isEmpty() && !workbench.plan().views().isEmpty());
    assertTrue(
        workbench.commandLine().contains("--cost rows")
            && !workbench.commandLine().contains("--refreshes"));

    workbench.open(folder.resolve("timed.json").toString());
    settle();
    assertEquals(
        List.of("time", "1000"),
        List.of(workbench.settings.cost.get(), workbench.settings.refreshes.get()));
    workbench.settings.refreshes.set("daily");
    assertTrue(workbench.jobs.error.get().contains("not 'daily'"));
  }
}
