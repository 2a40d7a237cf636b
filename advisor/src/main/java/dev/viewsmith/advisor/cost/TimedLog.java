package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The times of a log's statements, and the statistics that they were foretold from.
 *
 * @param scale how many times as long as the engine's constants say the logged statements took, or
 *     1
 */
public record TimedLog(
    Engine engine, double scale, Map<String, TableStatistics> tables, List<Statement> statements) {
  /**
   * One shape of statement.
   *
   * @param logged the seconds of all its calls, if the log gives them
   * @param overhead the microseconds of one call apart from its reads
   */
  public record Statement(
      double weight, @Nullable Double logged, double overhead, List<Read> reads) {
    public double onFacts() {
      return overhead + reads.stream().mapToDouble(read -> read.timing().onFacts()).sum();
    }
  }

  /**
   * One read of a cube's facts, with the numbers of the levels in each of its options. It has none
   * if no view can serve it.
   */
  public record Read(int cube, List<List<Integer>> options, Timing timing, List<String> existing) {
    public Read {
      // A plan need not list them.
      existing = existing == null ? List.of() : List.copyOf(existing);
    }

    public Query query(double weight) {
      return new Query(
          cube,
          options.stream()
              .map(levels -> View.of(levels.stream().mapToInt(level -> level).toArray()))
              .toList(),
          weight,
          timing,
          existing);
    }
  }

  /** A statement of a log, with each read and what that needs of a view. */
  public record Logged(
      double weight, @Nullable Double seconds, List<Reading.Read> reads, List<Need> needs) {}

  /**
   * Times a log. A statement's logged time replaces the guess for it on the facts. All other times
   * are scaled by how far off the guesses were, since the machine is as much slower or quicker for
   * them.
   */
  public static TimedLog of(Clock clock, List<Star> stars, List<Logged> log) {
    double overhead = clock.engine().microseconds(Step.STATEMENT);
    List<Statement> guessed =
        Parallel.map(
            log.size(),
            i ->
                new Statement(
                    log.get(i).weight(),
                    log.get(i).seconds(),
                    log.get(i).reads().isEmpty() ? 0 : overhead,
                    IntStream.range(0, log.get(i).reads().size())
                        .mapToObj(
                            at ->
                                read(
                                    clock,
                                    stars,
                                    log.get(i).reads().get(at),
                                    log.get(i).needs().get(at)))
                        .toList()));
    List<Statement> timed =
        guessed.stream()
            .filter(
                statement ->
                    error(statement) > 0
                        && statement.reads().stream().allMatch(read -> read.cube() >= 0))
            .toList();
    double scale =
        timed.isEmpty()
            ? 1
            : Timing.rounded(
                Math.exp(
                    timed.stream()
                            .mapToDouble(
                                statement -> statement.weight() * Math.log(error(statement)))
                            .sum()
                        / timed.stream().mapToDouble(Statement::weight).sum()));
    return new TimedLog(
        clock.engine(),
        scale,
        clock.tables(),
        guessed.stream()
            .map(
                statement -> {
                  double own = error(statement) > 0 ? error(statement) : scale;
                  double rest = Timing.rounded(statement.overhead() * Math.min(own, scale));
                  double facts =
                      statement.reads().isEmpty()
                          ? 1
                          : (own * statement.onFacts() - rest)
                              / (statement.onFacts() - statement.overhead());
                  return new Statement(
                      statement.weight(),
                      statement.logged(),
                      rest,
                      statement.reads().stream()
                          .map(
                              read ->
                                  new Read(
                                      read.cube(),
                                      read.options(),
                                      read.timing().scaled(facts, scale),
                                      read.existing()))
                          .toList());
                })
            .toList());
  }

  private static Read read(Clock clock, List<Star> stars, Reading.Read read, Need need) {
    return new Read(
        read.star(),
        need.options().stream()
            .map(option -> Arrays.stream(option.levels()).boxed().toList())
            .toList(),
        clock.time(stars.get(Math.max(0, read.star())), read, need.matches()),
        need.existing());
  }

  /** Returns a statement's logged time over the guess, or 0 if it has no such time. */
  private static double error(Statement statement) {
    return statement.logged() == null || statement.reads().isEmpty() || statement.weight() <= 0
        ? 0
        : 1e6 * statement.logged() / statement.weight() / statement.onFacts();
  }

  public Clock clock() {
    return new Clock(engine, tables);
  }

  /** Returns the reads that a view could serve. */
  public List<Query> queries() {
    return statements.stream()
        .flatMap(
            statement ->
                statement.reads().stream()
                    .filter(read -> !read.options().isEmpty())
                    .map(read -> read.query(statement.weight())))
        .toList();
  }

  /** Returns the microseconds of all calls with no view. */
  public double onFacts() {
    return statements.stream()
        .mapToDouble(statement -> statement.weight() * statement.onFacts())
        .sum();
  }

  /**
   * Returns the statements that read one cube, with those reads alone, as if it were the first
   * cube.
   */
  public TimedLog only(int cube) {
    return new TimedLog(
        engine,
        scale,
        tables,
        statements.stream()
            .map(
                statement ->
                    new Statement(
                        statement.weight(),
                        null,
                        statement.overhead(),
                        statement.reads().stream()
                            .filter(read -> read.cube() == cube)
                            .map(
                                read -> new Read(0, read.options(), read.timing(), read.existing()))
                            .toList()))
            .filter(statement -> !statement.reads().isEmpty())
            .toList());
  }

  /** Returns it with its tables under other locations. */
  public TimedLog relocated(UnaryOperator<String> location) {
    Map<String, TableStatistics> moved = new TreeMap<>();
    tables.forEach((name, table) -> moved.put(location.apply(name), table));
    return new TimedLog(engine, scale, moved, statements);
  }
}
