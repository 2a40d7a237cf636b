package dev.viewsmith.cli;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.io.PrintWriter;
import java.util.List;

/** Results go to standard output. Progress, notes and warnings go to standard error. */
final class Console implements Progress {
  private static final long REDRAW_NANOS = 100_000_000;

  /** Off a terminal, only tasks that take this long get a line. */
  private static final long WORTH_A_LINE_NANOS = 1_000_000_000;

  private static final int BAR_WIDTH = 24;
  private static final String ERASE_LINE = "\r\u001b[K";

  final PrintWriter out;
  final PrintWriter err;

  private final boolean terminal;
  private volatile boolean cancelled;
  private String task = "";
  private String lastLine = "";
  private long started;
  private long drawn;
  private boolean shown;

  Console(PrintWriter out, PrintWriter err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  @Override
  public synchronized void update(String name, double fraction) {
    long now = System.nanoTime();
    if (!name.equals(task)) {
      clear();
      task = name;
      started = now;
      drawn = now;
    }
    if (fraction >= 1) {
      clear();
    } else if (terminal && now - drawn >= REDRAW_NANOS) {
      int filled = (int) (fraction * BAR_WIDTH);
      err.print(
          ERASE_LINE
              + "█".repeat(filled)
              + "░".repeat(BAR_WIDTH - filled)
              + " "
              + (int) (100 * fraction)
              + "% "
              + Words.brief(name, 48));
      err.flush();
      drawn = now;
      shown = true;
    } else if (!terminal && !name.equals(lastLine) && now - started >= WORTH_A_LINE_NANOS) {
      lastLine = name;
      err.print(name + "...\n");
      err.flush();
      shown = true;
    }
  }

  private void clear() {
    if (terminal && shown) {
      err.print(ERASE_LINE);
      err.flush();
    }
    shown = false;
    task = "";
  }

  @Override
  public synchronized void note(String message) {
    clear();
    err.print(Grid.printable(message) + "\n");
    err.flush();
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> note("Warning: " + warning));
  }

  synchronized void print(String result) {
    clear();
    out.print(result);
    out.flush();
  }

  void cancel() {
    cancelled = true;
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }
}
