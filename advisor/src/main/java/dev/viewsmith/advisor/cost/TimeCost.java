package dev.viewsmith.advisor.cost;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.rewrite.Match;
import dev.viewsmith.sql.rewrite.Pricing;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/**
 * Cost as microseconds in an engine. A query costs what it takes on a view as that is laid out. A
 * view costs its refreshes, and a little besides, so that one which saves next to nothing is never
 * worth having.
 */
public final class TimeCost implements CostModel {
  /**
   * The share of the time that views could save at most, which each view must save to be worth
   * looking after.
   */
  public static final double LEAST_SAVING = 5e-4;

  /** What the cost of a view depends on in its cube, apart from its rows. */
  public record CubeShape(
      Star star, ToLongFunction<View> rowBytes, ToIntFunction<View> aggregates) {}

  private record Sized(Cuboid view, int magnitude) {}

  private final TimedLog log;
  private final List<CubeShape> cubes;
  private final JointWorkload workload;
  private final List<Pruning> prunings;
  private final Map<Sized, Layout> layouts;
  private final double least;
  private final double refreshes;
  private final Map<Cuboid, Layout> settled;

  public TimeCost(TimedLog log, List<CubeShape> cubes) {
    this.log = log;
    this.cubes = cubes;
    workload = new JointWorkload(cubes.size(), log.queries());
    prunings =
        cubes.stream()
            .map(cube -> new Pruning(log.engine(), log.clock().distinct(cube.star())))
            .toList();
    layouts = new ConcurrentHashMap<>();
    least =
        LEAST_SAVING
            * workload.queries().stream()
                .mapToDouble(
                    query ->
                        query.weight()
                            * Math.max(0, timing(query).onFacts() - timing(query).fixed()))
                .sum();
    refreshes = 0;
    settled = Map.of();
  }

  private TimeCost(TimeCost other, double refreshes, Map<Cuboid, Layout> settled) {
    log = other.log;
    cubes = other.cubes;
    workload = other.workload;
    prunings = other.prunings;
    layouts = other.layouts;
    least = other.least;
    this.refreshes = refreshes;
    this.settled = settled;
  }

  /** Returns the model in which each view is rebuilt so many times, and some have these layouts. */
  public TimeCost with(double times, Map<Cuboid, Layout> known) {
    return new TimeCost(this, times, known);
  }

  public TimedLog log() {
    return log;
  }

  /** Returns the log's reads that a view could serve. */
  public JointWorkload workload() {
    return workload;
  }

  private static Timing timing(Query query) {
    return requireNonNull(query.timing());
  }

  @Override
  public double onFacts(Query query) {
    return timing(query).onFacts();
  }

  @Override
  public double onView(Query query, Cuboid view, long rows) {
    Timing timing = timing(query);
    return onView(timing, view, rows, timing.seeks().isEmpty() ? Layout.NONE : layout(view, rows));
  }

  public double onView(Query query, Cuboid view, long rows, Layout layout) {
    return onView(timing(query), view, rows, layout);
  }

  private double onView(Timing timing, Cuboid view, long rows, Layout layout) {
    return reading(
        timing, view, rows, prunings.get(view.cube()).read(timing.seeks(), layout, rows));
  }

  @Override
  public double leastOnView(Query query, Cuboid view, long rows) {
    return reading(timing(query), view, rows, Pruning.leastRead(timing(query).seeks(), rows));
  }

  private double reading(Timing timing, Cuboid view, long rows, double read) {
    return timing.onView(
        rows,
        read,
        log.engine().isColumnar()
            ? 0
            : log.scale()
                * read
                * (double) cubes.get(view.cube()).rowBytes().applyAsLong(view.view())
                * log.engine().microseconds(Step.WIDTH),
        log.engine().awaited(read));
  }

  @Override
  public double opening(Cuboid view, long rows) {
    return least + (refreshes == 0 ? 0 : refreshes * refresh(view, rows));
  }

  @Override
  public double leastSaving() {
    return least;
  }

  /** Returns the microseconds that it takes to build a view from the facts. */
  public double refresh(Cuboid view, long rows) {
    CubeShape cube = cubes.get(view.cube());
    return log.scale()
        * log.engine()
            .microseconds(
                log.clock()
                    .build(
                        cube.star(),
                        view.view(),
                        rows,
                        cube.aggregates().applyAsInt(view.view()),
                        layout(view, rows)));
  }

  @Override
  public boolean mayPay(Cuboid view, long rows) {
    return rows
        < requireNonNull(log.tables().get(cubes.get(view.cube()).star().fact().location())).rows();
  }

  @Override
  public String describe(double cost) {
    return Words.seconds(cost / 1e6);
  }

  /**
   * Returns a view's layout. Until its readers are known, they are taken to be the queries that
   * need the most of it.
   */
  public Layout layout(Cuboid view, long rows) {
    Pruning pruning = prunings.get(view.cube());
    Layout known = settled.isEmpty() ? null : settled.get(view);
    if (known != null || !pruning.isWorthALayout(rows)) {
      return Objects.requireNonNullElse(known, Layout.NONE);
    }
    int magnitude = Long.SIZE - Long.numberOfLeadingZeros(rows);
    return layouts.computeIfAbsent(
        new Sized(view, magnitude),
        unused ->
            pruning.choose(
                view.view(),
                1L << magnitude,
                Arrays.stream(workload.answeredBy(view))
                    .mapToObj(workload.queries()::get)
                    .map(
                        query ->
                            reader(
                                query,
                                Math.min(
                                    1,
                                    cells(view.cube(), query.optionIn(view).orElseThrow())
                                        / (double) (1L << magnitude))))
                    .toList()));
  }

  private double cells(int cube, View view) {
    return Arrays.stream(cubes.get(cube).star().cube().levels().leading(view).levels())
        .mapToDouble(level -> prunings.get(cube).distinct()[level])
        .reduce(1, (a, b) -> a * b);
  }

  private static Pruning.Reader reader(Query query, double relevance) {
    return new Pruning.Reader(
        timing(query).seeks(), relevance * query.weight() * timing(query).perRead());
  }

  /** Returns the layout of each view of a plan, for the queries that it is the quickest for. */
  public Map<Cuboid, Layout> layouts(Map<Cuboid, Long> plan) {
    Map<Cuboid, List<Query>> readers = new HashMap<>();
    for (Query query : workload.queries()) {
      plan.entrySet().stream()
          .filter(view -> query.optionIn(view.getKey()).isPresent())
          .min(Comparator.comparingDouble(view -> onView(query, view.getKey(), view.getValue())))
          .ifPresent(
              view ->
                  readers.computeIfAbsent(view.getKey(), unused -> new ArrayList<>()).add(query));
    }
    Map<Cuboid, Layout> chosen = new HashMap<>();
    plan.forEach(
        (view, rows) ->
            chosen.put(
                view,
                settled.containsKey(view)
                    ? settled.get(view)
                    : layoutFor(view, rows, readers.getOrDefault(view, List.of()))));
    return chosen;
  }

  private Layout layoutFor(Cuboid view, long rows, List<Query> readers) {
    Pruning pruning = prunings.get(view.cube());
    List<Pruning.Reader> all = readers.stream().map(query -> reader(query, 1)).toList();
    Layout own = pruning.choose(view.view(), rows, all);
    Layout guessed = layout(view, rows);
    return pruning.read(all, own, (double) rows) <= pruning.read(all, guessed, (double) rows)
        ? own
        : guessed;
  }

  /**
   * Returns the prices by which rewrites choose among a plan's views, whose stars may be another
   * engine's.
   */
  public Pricing pricing(List<Star> stars) {
    Clock clock = log.clock();
    return new Pricing() {
      @Override
      public double onView(Reading.Read read, ViewSet.Built view, Match match) {
        return TimeCost.this.onView(
            clock
                .time(stars.get(read.star()), read, List.of(match))
                .scaled(log.scale(), log.scale()),
            new Cuboid(read.star(), view.levels()),
            view.rows(),
            view.layout());
      }

      @Override
      public boolean goesBySize() {
        return false;
      }

      /** Only what the tables' own indexes and partitions save is sure enough to go by. */
      @Override
      public boolean prefersFacts(Reading.Read read, double onView) {
        return clock
            .scan(stars.get(read.star()), read)
            .filter(
                scan ->
                    scan.seeks() && log.scale() * log.engine().microseconds(scan.work()) < onView)
            .isPresent();
      }
    };
  }
}
