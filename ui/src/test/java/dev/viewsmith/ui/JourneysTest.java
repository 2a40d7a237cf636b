package dev.viewsmith.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.Sizing;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javafx.application.Platform;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.framework.junit5.ApplicationTest;
import org.testfx.util.WaitForAsyncUtils;

/** The main journeys, in a window that is really rendered. */
class JourneysTest extends ApplicationTest {
  @TempDir static Path folder;

  private Workbench workbench;

  @Override
  public void start(Stage stage) {
    workbench = new Workbench(new Jobs(Platform::runLater), new Recent(folder.resolve("recent")));
    new MainWindow(stage, workbench);
    stage.show();
  }

  @Override
  public void stop() {
    workbench.close();
  }

  private void press(String id) throws TimeoutException {
    clickOn("#" + id);
    settle();
  }

  private void settle() throws TimeoutException {
    WaitForAsyncUtils.waitFor(
        120,
        TimeUnit.SECONDS,
        () -> WaitForAsyncUtils.asyncFx(() -> workbench.jobs.pending.get() == 0).get());
    WaitForAsyncUtils.waitForFxEvents();
    assertEquals("", workbench.jobs.error.get());
  }

  private String text(String id) {
    return lookup("#" + id).queryLabeled().getText();
  }

  @Test
  void fromAnExampleToAPinnedView() throws TimeoutException {
    press("example-shukla-1");
    assertTrue(text("verdict").contains("fewer rows") && text("state").equals("Confirmed"));
    clickOn(
        lookup("#lattice")
            .queryAs(FigureView.class)
            .placeOf(List.of("a0", "a1", "a2", "b1"))
            .orElseThrow());
    assertEquals(List.of("a0", "a1", "a2", "b1"), workbench.selected.get());
    doubleClickOn("#budget").push(KeyCode.CONTROL, KeyCode.A).write("90%").push(KeyCode.ENTER);
    press("fit");
    press("pin");
    assertTrue(
        workbench.plan().views().stream()
            .anyMatch(view -> view.pinned() && view.label().equals("a0, b1")));
    assertTrue(text("reason").startsWith("It is pinned"));
    press("steps");
    press("step-next");
    assertTrue(text("caption").startsWith("Pick 1 of"));
  }

  @Test
  void everyTabDoesItsJob() throws TimeoutException {
    press("example-shukla-3");
    clickOn("Estimators");
    press("compare");
    assertEquals(
        Sizing.estimators().size(), lookup("#estimators").queryTableView().getItems().size());
    clickOn("Histograms");
    press("summarise");
    clickOn(
        lookup("#summary-lattice").queryAs(FigureView.class).placeOf(List.of("a0")).orElseThrow());
    press("cells");
    assertTrue(workbench.plan().summaries().isPresent());
    clickOn("Workload");
    press("verify");
    assertTrue(
        text("verified").contains("all gave the same results")
            && lookup("#rewritten").queryTextInputControl().getText().length() > 10);
  }

  @Test
  void fromDataAndItsLogToAVerifiedPlanOfSeveralCubes() throws TimeoutException {
    interact(() -> workbench.open(SmallShop.writeTo(folder)));
    settle();
    String verdict = text("verdict");
    press("cube-refunds");
    assertEquals(verdict, text("verdict"));
    assertTrue(text("share").endsWith("Views serve 2 of its 2 calls."), text("share"));
    clickOn(lookup("#lattice").queryAs(FigureView.class).placeOf(List.of("shop")).orElseThrow());
    settle();
    press("exclude");
    assertEquals(List.of(List.of("refunds:shop")), workbench.plan().excluded());
    press("cube-visits");
    assertTrue(lookup("This cube has only its total.").tryQuery().isPresent());
    clickOn("Workload");
    assertTrue(lookup("#obstacles").query().getParent().isVisible());
    press("verify");
    assertTrue(
        text("verified").startsWith("5 of 6 queries ran on views, and all gave the same"),
        text("verified"));
  }
}
