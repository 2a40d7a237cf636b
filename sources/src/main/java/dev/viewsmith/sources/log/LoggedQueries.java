package dev.viewsmith.sources.log;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The distinct shapes of statement in some logs, each with its first example and its calls. */
public final class LoggedQueries implements QueryLog.Listener {
  /**
   * Each shape is parsed, matched and listed in the plan. Statements of further shapes are only
   * counted.
   */
  public static final int MOST_SHAPES = 50_000;

  /** Enough to see which of a shape's constants vary. */
  private static final int MOST_VARIANTS = 8;

  /** The most text that is kept of examples, and again of their variants. */
  private static final long MOST_CHARACTERS = 32_000_000;

  /**
   * A shape's example and calls, or the reason why some entries have no example.
   *
   * @param seconds the time of all its calls, if the log gives any. A call that the log did not
   *     time counts as the mean of those that it did.
   * @param variants the first few other texts of this shape, which differ in their constants
   */
  public record Entry(
      String sql,
      double weight,
      @Nullable String reason,
      @Nullable Double seconds,
      List<String> variants) {
    public Entry {
      variants = List.copyOf(variants);
    }

    public Entry(String sql, double weight, @Nullable String reason) {
      this(sql, weight, reason, null, List.of());
    }
  }

  /** What has been heard of one shape. */
  private static final class Tally {
    final String sql;
    final @Nullable String reason;
    final List<String> variants = new ArrayList<>();
    double calls;
    double timedCalls;
    double seconds;

    Tally(String sql, @Nullable String reason) {
      this.sql = sql;
      this.reason = reason;
    }

    Entry entry() {
      return new Entry(
          sql, calls, reason, timedCalls == 0 ? null : seconds * (calls / timedCalls), variants);
    }
  }

  private final Map<String, Tally> shapes = new LinkedHashMap<>();
  private final Progress progress;
  private long characters;
  private long variantCharacters;

  private LoggedQueries(Progress progress) {
    this.progress = progress;
  }

  /**
   * Reads some logs.
   *
   * @param source the JDBC URL of the database, which only {@code pg_stat_statements} needs
   */
  public static List<Entry> of(List<Path> files, @Nullable String source, Progress progress) {
    LoggedQueries log = new LoggedQueries(progress);
    for (Path file : files) {
      if (file.endsWith(LiveStatistics.NAME) && !Files.exists(file)) {
        LiveStatistics.read(source, log, progress);
      } else {
        log.read(file);
      }
    }
    if (!files.isEmpty() && log.shapes.isEmpty()) {
      throw new InputException("The workload " + files.get(0) + " holds no statement.");
    }
    return log.shapes.values().stream().map(Tally::entry).toList();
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
    tallyOf(sql).calls += weight;
  }

  @Override
  public void timed(String sql, double weight, double seconds) {
    Tally tally = tallyOf(sql);
    tally.calls += weight;
    tally.timedCalls += weight;
    tally.seconds += seconds;
  }

  @Override
  public void unreadable(String reason, double weight) {
    tallyOfUnread(reason).calls += weight;
  }

  private Tally tallyOf(String sql) {
    Task.checkCancelled(progress);
    if (sql.length() > Parser.MOST_CHARACTERS) {
      return tallyOfUnread(
          "it is longer than " + Words.number(Parser.MOST_CHARACTERS) + " characters");
    }
    String shape = Shape.of(sql);
    Tally tally = shapes.get(shape);
    if (tally == null) {
      characters += sql.length();
      return shapes.size() >= MOST_SHAPES || characters > MOST_CHARACTERS
          ? tallyOfUnread("the log has more shapes of statement than viewsmith keeps")
          : shapes.computeIfAbsent(shape, unused -> new Tally(sql, null));
    }
    if (tally.variants.size() < MOST_VARIANTS
        && variantCharacters < MOST_CHARACTERS
        && !tally.sql.equals(sql)
        && !tally.variants.contains(sql)) {
      tally.variants.add(sql);
      variantCharacters += sql.length();
    }
    return tally;
  }

  private Tally tallyOfUnread(String reason) {
    return shapes.computeIfAbsent("\0" + reason, unused -> new Tally("", reason));
  }
}
