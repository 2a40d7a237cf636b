package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.LiveWork;
import dev.viewsmith.sources.log.QueryLog;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The distinct shapes of statement in some logs, each with its first example and its calls. */
final class LoggedQueries implements QueryLog.Listener {
  /**
   * Each shape is parsed, matched and listed in the plan. Statements of further shapes are only
   * counted.
   */
  static final int MOST_SHAPES = 50_000;

  private static final long MOST_CHARACTERS = 32_000_000;

  /** A shape's example and calls, or the reason why some entries have no example. */
  record Entry(String sql, double weight, @Nullable String reason) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Progress progress;
  private long characters;

  private LoggedQueries(Progress progress) {
    this.progress = progress;
  }

  static List<Entry> of(List<Path> files, Cube cube, Progress progress) {
    LoggedQueries log = new LoggedQueries(progress);
    for (Path file : files) {
      if (file.endsWith(LiveWork.STATISTICS) && !Files.exists(file)) {
        LiveWork.readStatistics(cube, log, progress);
      } else {
        log.read(file);
      }
    }
    if (!files.isEmpty() && log.entries.isEmpty()) {
      throw new InputException("The workload " + files.get(0) + " holds no statement.");
    }
    return List.copyOf(log.entries.values());
  }

  private void read(Path file) {
    progress.update("Reading " + file.getFileName(), 0);
    String kind = QueryLog.read(file, this);
    progress.update("Reading " + file.getFileName(), 1);
    if (!kind.equals("SQL")) {
      progress.note("Read " + file + " as " + kind + ".");
    }
  }

  @Override
  public void statement(String sql, double weight) {
    Task.checkCancelled(progress);
    if (sql.length() > Parser.MOST_CHARACTERS) {
      unreadable(
          "it is longer than " + Words.number(Parser.MOST_CHARACTERS) + " characters", weight);
      return;
    }
    String shape = Shape.of(sql);
    characters += entries.containsKey(shape) ? 0 : sql.length();
    if (!entries.containsKey(shape)
        && (entries.size() >= MOST_SHAPES || characters > MOST_CHARACTERS)) {
      unreadable("the log has more shapes of statement than viewsmith keeps", weight);
    } else {
      add(shape, new Entry(sql, weight, null));
    }
  }

  @Override
  public void unreadable(String reason, double weight) {
    add("\0" + reason, new Entry("", weight, reason));
  }

  private void add(String key, Entry entry) {
    entries.merge(
        key,
        entry,
        (first, next) -> new Entry(first.sql(), first.weight() + next.weight(), first.reason()));
  }
}
