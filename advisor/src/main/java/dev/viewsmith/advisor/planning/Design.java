package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.rewrite.Pricing;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A physical design: the views to build, with what they were chosen from and within.
 *
 * @param views the one with the most benefit first
 * @param summary what answers approximately, if that was asked for
 */
public record Design(
    SearchSpace space, Limits limits, List<PlannedView> views, @Nullable CubeSummary summary) {
  public Goal goal() {
    return space.goal(
        limits, views.stream().collect(Collectors.toMap(PlannedView::cuboid, PlannedView::layout)));
  }

  /** Returns the model of time with its views' layouts, if time is what it lowers. */
  public Optional<TimeCost> time() {
    return goal().costs() instanceof TimeCost time ? Optional.of(time) : Optional.empty();
  }

  /** Returns how rewrites over some of its view sets choose among the views. */
  public Pricing pricing(List<ViewSet> sets) {
    return time()
        .map(time -> time.pricing(sets.stream().map(ViewSet::star).toList()))
        .orElse(Pricing.ROWS);
  }

  public Map<Cuboid, Long> chosen() {
    Map<Cuboid, Long> chosen = new LinkedHashMap<>();
    views.forEach(view -> chosen.put(view.cuboid(), view.rows()));
    return chosen;
  }

  public PlannedView named(String name) {
    return views.stream().filter(view -> view.name().equals(name)).findFirst().orElseThrow();
  }

  public boolean isConfirmed() {
    return views.stream().allMatch(view -> view.basis() == Basis.EXACT);
  }

  /**
   * Returns the view that serves a query: the quickest if it is timed and the facts are no quicker,
   * or else the smallest.
   */
  public Optional<PlannedView> viewFor(Query query) {
    TimeCost time = query.timing() == null ? null : space.time();
    ToDoubleFunction<PlannedView> cost =
        view ->
            time == null
                ? (double) view.rows()
                : time.onView(query, view.cuboid(), view.rows(), view.layout());
    return views.stream()
        .filter(view -> query.optionIn(view.cuboid()).isPresent())
        .min(
            Comparator.comparingDouble(cost)
                .thenComparingLong(PlannedView::rows)
                .thenComparing(PlannedView::cuboid))
        .filter(view -> time == null || cost.applyAsDouble(view) < time.onFacts(query));
  }

  /** Returns the summary, and refuses a design that has none. */
  public CubeSummary requiredSummary() {
    if (summary == null) {
      throw new InputException(
          "The plan has no summaries. Make it again with --error, as in: advise CUBE --error 10%");
    }
    return summary;
  }

  /** Returns each cube's views, over its star as changed, for instance for another engine. */
  public List<ViewSet> viewSets(UnaryOperator<Star> change) {
    return IntStream.range(0, space.cubes().size())
        .mapToObj(
            cube ->
                viewSet(
                    cube,
                    change.apply(space.cubes().get(cube).star()),
                    space.cubes().get(cube).lossy()))
        .toList();
  }

  /** Returns one cube's views over a star, which may describe the tables as they are now. */
  public ViewSet viewSet(int cube, Star star, Set<String> lossy) {
    StoredAggregates storage = StoredAggregates.read(star, space.cubes().get(cube).aggregates());
    return new ViewSet(
        star,
        lossy,
        views.stream()
            .filter(view -> view.cuboid().cube() == cube)
            .map(view -> built(view, storage))
            .toList());
  }

  private ViewSet.Built built(PlannedView view, StoredAggregates storage) {
    Optional<ExistingView> kept = space.existing(view.cuboid());
    return new ViewSet.Built(
        view.name(),
        kept.map(ExistingView::levels).orElse(view.cuboid().view()),
        view.rows(),
        kept.map(table -> storage.called(table.aggregates()))
            .orElseGet(() -> storage.of(view.cuboid().view())),
        view.parent(),
        view.layout());
  }

  /** Returns the query for the rows of any view, from the tables. */
  public String sql(Cuboid view) {
    SizedCube cube = space.cubes().get(view.cube());
    return new ViewSql(viewSet(view.cube(), cube.star(), cube.lossy()))
        .select(
            new ViewSet.Built(
                "",
                view.view(),
                0,
                StoredAggregates.read(cube.star(), cube.aggregates()).of(view.view()),
                null));
  }

  /**
   * Returns one cube's views as a design of their own, within the space and the places that the
   * other cubes leave.
   */
  Design share(int cube) {
    Goal goal = goal();
    Map<Cuboid, Long> others = chosen();
    others.keySet().removeIf(view -> view.cube() == cube);
    UnaryOperator<Set<Cuboid>> own =
        some ->
            some.stream()
                .filter(view -> view.cube() == cube)
                .map(view -> view.inCube(0))
                .collect(Collectors.toSet());
    return new Design(
        space.only(cube),
        new Limits(
            limits.budget().exactly(Math.max(0, goal.budget() - goal.space(others))),
            Math.max(1, limits.maxViews() - others.size()),
            own.apply(limits.pinned()),
            own.apply(limits.excluded()),
            limits.selector(),
            limits.objective()),
        views.stream()
            .filter(view -> view.cuboid().cube() == cube)
            .map(view -> view.inCube(0))
            .toList(),
        summary != null && summary.cube() == cube ? summary.alone() : null);
  }
}
