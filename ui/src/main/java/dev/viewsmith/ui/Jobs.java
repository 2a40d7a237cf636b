package dev.viewsmith.ui;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import java.nio.file.InvalidPathException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** Runs long work off the window's thread, one job at a time, with progress and cancelling. */
final class Jobs implements Progress, AutoCloseable {
  private static final long REPORT_NANOS = 40_000_000;

  final StringProperty task = new SimpleStringProperty("");
  final DoubleProperty fraction = new SimpleDoubleProperty();
  final IntegerProperty pending = new SimpleIntegerProperty();

  /** The last failure, in the words of the command line, or nothing. */
  final StringProperty error = new SimpleStringProperty("");

  final StringProperty note = new SimpleStringProperty("");

  private final Executor window;
  private final ExecutorService worker = daemon();
  private final ExecutorService quick = daemon();
  private final Map<String, AtomicBoolean> latest = new HashMap<>();
  private volatile AtomicBoolean running = new AtomicBoolean();
  private volatile long reported;

  /** Takes the way to run something on the window's thread. */
  Jobs(Executor window) {
    this.window = window;
  }

  private static ExecutorService daemon() {
    return Executors.newSingleThreadExecutor(
        work -> {
          Thread thread = new Thread(work, "viewsmith-jobs");
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Runs work that may touch the data. It replaces any earlier job of its name. */
  <T> void run(String name, Supplier<T> work, Consumer<T> done) {
    submit(worker, name, work, done);
  }

  /** Runs short work that touches no data, beside the long jobs. */
  <T> void runQuickly(String name, Supplier<T> work, Consumer<T> done) {
    submit(quick, name, work, done);
  }

  /** Runs work that cannot be cancelled, after the jobs before it. */
  void cleanUp(Runnable work) {
    worker.execute(work);
  }

  private <T> void submit(
      ExecutorService executor, String name, Supplier<T> work, Consumer<T> done) {
    cancel(name);
    AtomicBoolean cancelled = new AtomicBoolean();
    latest.put(name, cancelled);
    pending.set(pending.get() + 1);
    task.set(name);
    fraction.set(-1);
    executor.execute(
        () -> {
          if (executor.equals(worker)) {
            running = cancelled;
          }
          Runnable outcome = cancelled.get() ? () -> {} : attempt(work, done);
          window.execute(
              () -> {
                try {
                  if (!cancelled.get()) {
                    outcome.run();
                  }
                } finally {
                  pending.set(pending.get() - 1);
                }
              });
        });
  }

  private <T> Runnable attempt(Supplier<T> work, Consumer<T> done) {
    try {
      T result = work.get();
      return () -> done.accept(result);
    } catch (RuntimeException | OutOfMemoryError e) {
      return () -> fail(e);
    }
  }

  void fail(Throwable e) {
    error.set(
        e instanceof InputException
                || e instanceof RunException
                || e instanceof InvalidPathException
            ? e.getMessage()
            : e instanceof OutOfMemoryError
                ? "Java ran out of memory. Start with more, as in JAVA_OPTS=-Xmx4g."
                : "This is a fault in viewsmith: " + e);
  }

  void cancel(String name) {
    latest.getOrDefault(name, new AtomicBoolean()).set(true);
  }

  void cancelAll() {
    latest.keySet().forEach(this::cancel);
  }

  @Override
  public void update(String name, double done) {
    if (System.nanoTime() - reported > REPORT_NANOS) {
      reported = System.nanoTime();
      window.execute(
          () -> {
            task.set(name);
            fraction.set(done > 0 && done < 1 ? done : -1);
          });
    }
  }

  @Override
  public void note(String message) {
    window.execute(() -> note.set(message));
  }

  @Override
  public boolean isCancelled() {
    return running.get();
  }

  /** Cancels what is running, and waits a little for it to clean up. */
  @Override
  public void close() {
    running.set(true);
    quick.shutdownNow();
    worker.shutdownNow();
    try {
      worker.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
