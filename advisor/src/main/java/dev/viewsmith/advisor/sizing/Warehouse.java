package dev.viewsmith.advisor.sizing;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.workload.BoundStatement;
import dev.viewsmith.advisor.workload.CubeWorkload;
import dev.viewsmith.advisor.workload.EarlierViews;
import dev.viewsmith.advisor.workload.Probe;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.rewrite.Measures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of some cubes, in one engine. It opens them on first use, and again after it has been
 * closed. It remembers each cube's facts for the levels that were last asked for.
 */
public final class Warehouse implements AutoCloseable {
  private final List<Cube> cubes;
  private final Function<List<Cube>, Source> opener;
  private final Progress progress;
  private final Map<Integer, Joins> joins = new HashMap<>();
  private final Map<Integer, CubeStatistics> statistics = new HashMap<>();
  private @Nullable Source source;
  private @Nullable Asked lastAsked;
  private @Nullable Survey lastSurvey;
  private @Nullable TimedLog lastTimes;

  /**
   * What the data says of a cube's joins.
   *
   * @param lossy those in which some fact rows find no match
   */
  public record Joins(Set<String> lossy, List<String> warnings) {}

  private record Asked(
      List<Integer> cubes,
      List<List<Dimension>> levels,
      List<LoggedQueries.Entry> entries,
      EarlierViews earlier) {}

  public Warehouse(List<Cube> cubes, Function<List<Cube>, Source> opener, Progress progress) {
    this.cubes = List.copyOf(cubes);
    this.opener = opener;
    this.progress = progress;
  }

  /** Takes over a source that is open already. */
  public static Warehouse over(
      Source source, Function<List<Cube>, Source> opener, Progress progress) {
    Warehouse warehouse =
        new Warehouse(source.stars().stream().map(Star::cube).toList(), opener, progress);
    warehouse.source = source;
    return warehouse;
  }

  /** Returns a warehouse of other cubes, whose tables are opened as these are. */
  public Warehouse of(List<Cube> others) {
    return new Warehouse(others, opener, progress);
  }

  public List<Cube> cubes() {
    return cubes;
  }

  public Source source() {
    if (source == null) {
      source = opener.apply(cubes);
    }
    return source;
  }

  /** Checks a cube's joins against the data, once. */
  public Joins joins(int cube) {
    return joins.computeIfAbsent(
        cube,
        unused -> {
          StarChecks checks = new StarChecks(source().stars().get(cube), source().database());
          Map<String, Long> unmatched = checks.unmatchedRows();
          return new Joins(
              unmatched.entrySet().stream()
                  .filter(join -> join.getValue() > 0)
                  .map(Map.Entry::getKey)
                  .collect(Collectors.toCollection(TreeSet::new)),
              checks.warnings(unmatched));
        });
  }

  /** Returns the sketch states of one of the cubes. */
  public StoredSketches states(int cube) {
    return new StoredSketches(cubes.get(cube), opener, progress);
  }

  /** Returns a cube as the last survey of it had it, or else with all its levels. */
  public CubeStatistics latest(int cube) {
    CubeStatistics known = statistics.get(cube);
    return known != null ? known : whole(cube);
  }

  /** Returns a cube with all its levels, and no log. */
  public CubeStatistics whole(int cube) {
    return survey(List.of(cube), List.of(cubes.get(cube).levels()), List.of(), EarlierViews.NONE)
        .cubes()
        .get(0);
  }

  /**
   * Readies the cubes at some positions, each with some of its levels, for a log that may be empty.
   */
  public Survey survey(
      List<Integer> positions,
      List<Levels> levels,
      List<LoggedQueries.Entry> entries,
      EarlierViews earlier) {
    Asked asked =
        new Asked(positions, levels.stream().map(Levels::dimensions).toList(), entries, earlier);
    if (lastSurvey != null && asked.equals(lastAsked)) {
      return lastSurvey;
    }
    lastSurvey = null;
    lastTimes = null;
    checkFactTables(positions.stream().map(source().stars()::get).toList());
    List<Star> stars = new ArrayList<>();
    for (int i = 0; i < positions.size(); i++) {
      Task task =
          Task.start(
              CubeProgress.of(progress, cubes.get(positions.get(i)), positions.size()),
              "Checking the joins",
              1);
      joins(positions.get(i));
      stars.add(typed(source().stars().get(positions.get(i)).withLevels(levels.get(i))));
      task.advance(1);
    }
    List<BoundStatement> log =
        entries.isEmpty() ? List.of() : BoundStatement.all(stars, entries, progress);
    List<CubeStatistics> ready = new ArrayList<>();
    for (Star star : stars) {
      int i = ready.size();
      ready.add(
          ready(
              positions.get(i),
              star,
              log.stream().map(statement -> statement.on(i)).toList(),
              earlier));
    }
    lastSurvey = Survey.of(ready, log);
    lastAsked = asked;
    return lastSurvey;
  }

  /** Returns the times of the last survey's log, in the engine that holds the tables. */
  public TimedLog times() {
    if (lastTimes == null) {
      lastTimes =
          requireNonNull(lastSurvey)
              .timed(Engine.of(source().database().dialect()), source(), progress);
    }
    return lastTimes;
  }

  /** A SELECT is planned for the one cube whose facts it reads. */
  private static void checkFactTables(List<Star> stars) {
    Map<String, Star> byFacts = new HashMap<>();
    for (Star star : stars) {
      Star earlier = byFacts.put(star.fact().location(), star);
      if (earlier != null) {
        throw new InputException(
            "The cubes '"
                + earlier.cube().name()
                + "' and '"
                + star.cube().name()
                + "' have the same fact table, "
                + star.fact().name()
                + ". Make them one cube, or leave one out.");
      }
    }
  }

  private CubeStatistics ready(int cube, Star star, List<BoundStatement> log, EarlierViews views) {
    CubeWorkload matched = CubeWorkload.of(star, joins(cube).lossy(), log, source().database());
    EarlierViews.Bound built = views.bind(matched.star(), new Probe(source().database()));
    CubeWorkload workload = matched.with(built.views(), log);
    Levels needed = workload.star().cube().levels();
    // Facts of other levels are let go before the new ones are read.
    Optional<CubeStatistics> earlier =
        Optional.ofNullable(statistics.remove(cube))
            .filter(last -> last.levels().dimensions().equals(needed.dimensions()));
    Facts facts =
        earlier.map(CubeStatistics::facts).orElseGet(() -> source().facts(workload.star()));
    CubeStatistics ready =
        CubeStatistics.of(
            workload,
            earlier.map(CubeStatistics::sizer).orElseGet(() -> new Sizer(needed, facts)),
            facts,
            new StarChecks(workload.star(), source().database())::aggregateWidths,
            source(),
            Stream.concat(joins(cube).warnings().stream(), built.warnings().stream()).toList());
    statistics.put(cube, ready);
    return ready;
  }

  /**
   * Refuses a measure that the engine cannot compute, and notes the types of the cube's own
   * expressions.
   */
  private Star typed(Star star) {
    new StarChecks(star, source().database()).aggregateWidths(Measures.stored(star));
    return new Probe(source().database())
        .withTypes(
            star,
            Stream.concat(
                    star.levels().stream(),
                    Exprs.find(star.measures().values(), Expr.Aggregate.class).stream()
                        .map(AggregateFunctions::value))
                .toList());
  }

  /** Frees the data, and forgets all that was measured. */
  @Override
  public void close() {
    Source open = source;
    source = null;
    lastSurvey = null;
    joins.clear();
    statistics.clear();
    if (open != null) {
      open.close();
    }
  }
}
