package dev.viewsmith.lattice.api;

/** Hears how long work is going, and can cancel it. Its methods are called from any thread. */
@FunctionalInterface
public interface Progress {
  /** Hears nothing and never cancels. */
  Progress NONE = (task, fraction) -> {};

  /** Reports that a task, such as "Counting 12 views", is done to a fraction from 0 to 1. */
  void update(String task, double fraction);

  /** Tells something that the user may want to know now, such as how a file was read. */
  default void note(String message) {}

  /**
   * Once this is true, the work soon ends with a {@link
   * java.util.concurrent.CancellationException}.
   */
  default boolean isCancelled() {
    return false;
  }
}
