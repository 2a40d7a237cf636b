package dev.viewsmith.ui;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** Starts JavaFX and the window. */
public final class Gui {

  private Gui() {}

  /**
   * Shows the window until it is closed, or until {@code console} cancels.
   *
   * @param inputs what to open at once, if it names anything
   * @param cubeFolder where to save the cubes of those inputs
   */
  public static void run(
      Inputs inputs, @Nullable Path cubeFolder, @Nullable Path screenshot, Progress console) {

    CompletableFuture<Boolean> closed = new CompletableFuture<>();
    try (Workbench workbench =
        new Workbench(
            new Jobs(Platform::runLater), new Recent(Disk.cacheFolder().resolve("recent.txt")))) {
      start(
          () -> {
            try {
              Stage stage = new Stage();
              MainWindow window = new MainWindow(stage, workbench);
              stage.setOnHidden(event -> closed.complete(true));
              stage.show();
              if (screenshot != null) {
                window.photographWhenReady(screenshot, closed);
              }
              if (!inputs.names().isEmpty()) {
                workbench.open(inputs, cubeFolder);
              }
            } catch (RuntimeException e) {
              closed.completeExceptionally(e);
            }
          });
      while (!console.isCancelled() && !closed.isDone()) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
      closed.getNow(true);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static void start(Runnable show) {
    try {
      Platform.startup(show);
    } catch (RuntimeException | LinkageError e) {
      throw new InputException(
          "Cannot open a window: the display does not answer, or on Linux GTK 3 is not installed."
              + " Use report for a page with the same pictures.",
          e);
    }
  }
}
