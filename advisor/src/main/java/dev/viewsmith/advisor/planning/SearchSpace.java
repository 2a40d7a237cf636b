package dev.viewsmith.advisor.planning;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.CostModel;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Footprint;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that choosing needs once sizes are known. A plan holds one, so it can be explained and made
 * again at another budget without the data.
 *
 * @param time the model of the log's time, if the log was timed
 */
public record SearchSpace(List<SizedCube> cubes, JointWorkload workload, @Nullable TimeCost time) {
  public static SearchSpace of(
      List<SizedCube> cubes, JointWorkload workload, @Nullable TimedLog log) {
    return new SearchSpace(
        cubes,
        workload,
        log == null
            ? null
            : new TimeCost(
                log,
                cubes.stream()
                    .map(
                        cube ->
                            new TimeCost.CubeShape(
                                cube.star(), cube.footprint()::rowBytes, cube::aggregatesOf))
                    .toList()));
  }

  public List<Star> stars() {
    return cubes.stream().map(SizedCube::star).toList();
  }

  public Lattices lattices() {
    return new Lattices(stars().stream().map(Star::cube).toList());
  }

  /** Returns the rows of all the fact tables. */
  public long factRows() {
    return cubes.stream().mapToLong(SizedCube::factRows).sum();
  }

  public boolean isSized(Cuboid view) {
    return cubes.get(view.cube()).sizes().containsKey(view.view());
  }

  public Size size(Cuboid view) {
    return requireNonNull(cubes.get(view.cube()).sizes().get(view.view()));
  }

  long bytes(Cuboid view, long rows, Layout layout) {
    SizedCube cube = cubes.get(view.cube());
    if (!view.exists()) {
      return cube.footprint().bytes(view.view(), rows, layout);
    }
    ExistingView built = existing(view).orElseThrow();
    List<String> names = cube.aggregates().stream().map(StoredAggregates.Column::name).toList();
    return cube.footprint()
        .bytes(
            view.view(),
            built.aggregates().stream().map(names::indexOf).toList(),
            rows,
            built.layout());
  }

  /** Returns whether a view's bytes were confirmed on the data. */
  public boolean isMeasured(PlannedView view) {
    return cubes
        .get(view.cuboid().cube())
        .footprint()
        .isMeasured(view.cuboid().view(), view.rows(), view.layout());
  }

  SearchSpace withMeasured(PlannedView view, long bytes) {
    return withFootprints(
        (cube, footprint) ->
            cube == view.cuboid().cube()
                ? footprint.withMeasured(view.cuboid().view(), view.rows(), view.layout(), bytes)
                : footprint);
  }

  /** Returns the space in which just these views take fixed bytes, whatever their layout. */
  SearchSpace charging(Map<Cuboid, Long> bytes) {
    return withFootprints(
        (cube, footprint) ->
            footprint.charging(
                bytes.entrySet().stream()
                    .filter(view -> view.getKey().cube() == cube)
                    .collect(
                        Collectors.toMap(
                            view -> view.getKey().view(), Map.Entry::getValue, Math::max))));
  }

  private SearchSpace withFootprints(BiFunction<Integer, Footprint, Footprint> change) {
    return new SearchSpace(
        IntStream.range(0, cubes.size())
            .mapToObj(
                cube ->
                    cubes.get(cube).withFootprint(change.apply(cube, cubes.get(cube).footprint())))
            .toList(),
        workload,
        time);
  }

  /** Returns the views that are built already and could stay. */
  Map<Cuboid, ExistingView> existing() {
    Map<Cuboid, ExistingView> views = new TreeMap<>();
    for (int cube = 0; cube < cubes.size(); cube++) {
      for (ExistingView view : cubes.get(cube).existing()) {
        views.put(
            new Cuboid(cube, cubes.get(cube).levels().close(view.levels()), view.name()), view);
      }
    }
    return views;
  }

  public Optional<ExistingView> existing(Cuboid view) {
    return cubes.get(view.cube()).existing().stream()
        .filter(built -> built.name().equals(view.existing()))
        .findFirst();
  }

  /** Returns the rows of every candidate. */
  public Map<Cuboid, Long> rows() {
    Map<Cuboid, Long> rows = new LinkedHashMap<>();
    IntStream.range(0, cubes.size())
        .forEach(
            cube ->
                cubes
                    .get(cube)
                    .sizes()
                    .forEach((view, size) -> rows.put(new Cuboid(cube, view), size.rows())));
    existing().keySet().stream()
        .filter(this::isSized)
        .forEach(view -> rows.put(view, size(view).rows()));
    return rows;
  }

  SearchSpace withSizes(Map<Cuboid, Size> known) {
    List<Map<View, Size>> byCube =
        cubes.stream().<Map<View, Size>>map(cube -> new LinkedHashMap<>()).toList();
    known.forEach((view, size) -> byCube.get(view.cube()).put(view.view(), size));
    return new SearchSpace(
        IntStream.range(0, cubes.size())
            .mapToObj(cube -> cubes.get(cube).withSizes(byCube.get(cube)))
            .toList(),
        workload,
        time);
  }

  /** Returns the space of one cube, which is then the first. */
  SearchSpace only(int cube) {
    return of(
        List.of(cubes.get(cube).apartFrom(lattices().cubes())),
        new JointWorkload(
            1,
            workload.queriesOn(cube).stream()
                .map(query -> new Query(0, query.options(), query.weight(), null, query.existing()))
                .toList()),
        time == null ? null : time.log().only(cube));
  }

  /** Returns the goal that some limits ask for. */
  public Goal goal(Limits limits) {
    return goal(limits, Map.of());
  }

  /** The same, where the layouts of some views are settled. */
  Goal goal(Limits limits, Map<Cuboid, Layout> layouts) {
    if (!limits.objective().time()) {
      return rowGoal(limits);
    }
    if (time == null) {
      throw new InputException(
          "The plan's cost is rows, and it has no times. Run advise again with --cost time.");
    }
    Map<Cuboid, Layout> settled = new HashMap<>(layouts);
    existing().forEach((view, built) -> settled.put(view, built.layout()));
    return goal(limits, time.workload(), time.with(limits.objective().refreshes(), settled));
  }

  /** Returns the goal of reading the fewest rows within some limits, whatever they ask for. */
  Goal rowGoal(Limits limits) {
    return goal(limits, workload, new RowCost(cubes.stream().map(SizedCube::factRows).toList()));
  }

  private Goal goal(Limits limits, JointWorkload queries, CostModel costs) {
    return new Goal(
            queries,
            costs,
            limits.budget().limit(factRows()),
            limits.budget().inBytes()
                ? (view, rows) ->
                    bytes(
                        view,
                        rows,
                        costs instanceof TimeCost laid ? laid.layout(view, rows) : Layout.NONE)
                : (view, rows) -> rows,
            limits.maxViews(),
            limits.pinned(),
            limits.excluded())
        .excluding(
            existing().keySet().stream()
                .filter(view -> limits.excluded().contains(view.anew()))
                .collect(Collectors.toSet()));
  }

  /** Refuses pinned views that do not fit, by their sizes here. */
  void checkPins(Limits limits) {
    Goal goal = goal(limits);
    long space = 0;
    for (Cuboid view : goal.pinned()) {
      if (!isSized(view)) {
        throw new InputException(
            "The view ("
                + lattices().label(view)
                + ") has not been sized. Pin it in a new run of advise.");
      }
      space += goal.space(view, size(view).rows());
    }
    if (space > goal.budget()) {
      throw limits.budget().overPinned(space, goal.budget());
    }
  }
}
