package dev.viewsmith.lattice.support;

import dev.viewsmith.lattice.api.Progress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** One piece of long work, which any thread may advance. Every step is a chance to cancel. */
public final class Task {
  private final Progress progress;
  private final String name;
  private final long steps;
  private final AtomicLong done = new AtomicLong();

  private Task(Progress progress, String name, long steps) {
    this.progress = progress;
    this.name = name;
    this.steps = steps;
  }

  public static Task start(Progress progress, String name, long steps) {
    Task task = new Task(progress, name, steps);
    task.advance(0);
    return task;
  }

  public static void checkCancelled(Progress progress) {
    if (progress.isCancelled()) {
      throw new CancellationException("Cancelled.");
    }
  }

  /**
   * Returns a progress that can only cancel, for the many small steps of a task that reports for
   * itself.
   */
  public static Progress silenced(Progress progress) {
    return new Progress() {
      @Override
      public void update(String task, double fraction) {}

      @Override
      public boolean isCancelled() {
        return progress.isCancelled();
      }
    };
  }

  public void advance(long more) {
    checkCancelled(progress);
    progress.update(name, steps == 0 ? 1 : Math.min(1, (double) done.addAndGet(more) / steps));
  }
}
