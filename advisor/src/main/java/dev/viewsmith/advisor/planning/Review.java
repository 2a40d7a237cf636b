package dev.viewsmith.advisor.planning;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.ChangeCost;
import dev.viewsmith.advisor.cost.CostModel;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses views where some are built already, and changes those only for a clear gain. */
final class Review {
  /** The share of what the log will cost that a new view must save. */
  static final double LEAST_GAIN = 0.03;

  /**
   * An existing view stays while it is at most so many times as dear as the best for some query.
   */
  private static final double NEAR_TIE = 2;

  private final SearchSpace space;
  private final Limits asked;

  Review(SearchSpace space, Limits limits) {
    this.space = space;
    asked = limits;
  }

  /** Chooses on the sizes known. The price on change is no part of the cost that is bounded. */
  static Selector.Choice estimated(SearchSpace space, Limits limits) {
    if (space.existing().isEmpty()) {
      return limits.selector().choose(space.goal(limits), space.rows());
    }
    Map<Cuboid, Long> views =
        new Review(space, limits).choose(goal -> limits.selector().select(goal, space.rows()));
    return Bounds.among(space.goal(limits.among(views.keySet())), space.rows(), views);
  }

  /**
   * Chooses with a selection that may also measure views. Where a view depends on the one that it
   * was built from, it cannot outlast that, so the choice is made again with a new view in its
   * place.
   */
  Map<Cuboid, Long> choose(Function<Goal, Map<Cuboid, Long>> selection) {
    if (space.existing().isEmpty()) {
      return selection.apply(space.goal(asked));
    }

    double charge = charge();
    Set<Cuboid> lost = new TreeSet<>();
    while (true) {
      Goal plain = space.goal(limits(lost));
      Goal goal =
          plain
              .withCosts(
                  new ChangeCost(
                      plain.costs(),
                      charge,
                      lost.stream().map(Cuboid::anew).collect(Collectors.toSet())))
              .excluding(lost);
      Map<Cuboid, Long> views = withNearTies(goal, steadied(goal, selection.apply(goal)));
      if (!lost.addAll(orphans(views.keySet()))) {
        return views;
      }
    }
  }

  /**
   * The cost with the existing views overstates what the log will cost if they leave much undone.
   */
  private double charge() {
    Goal goal = space.goal(limits(Set.of()));
    return LEAST_GAIN
        * Math.min(goal.cost(standing(goal)), goal.cost(Selector.HRU.select(goal, space.rows())));
  }

  private Limits limits(Set<Cuboid> lost) {
    return asked.among(
        space.existing().keySet().stream()
            .filter(view -> !lost.contains(view))
            .collect(Collectors.toSet()));
  }

  private Map<Cuboid, Long> standing(Goal goal) {
    Map<Cuboid, Long> rows = new TreeMap<>();
    space.existing().keySet().stream()
        .filter(view -> !goal.excluded().contains(view))
        .forEach(view -> rows.put(view, space.size(view).rows()));
    return rows;
  }

  /**
   * A selector is no exhaustive search, and passes over small savings. So its plan gets back the
   * existing views that pay and fit, and must then beat the plan that starts from them all.
   */
  private Map<Cuboid, Long> steadied(Goal goal, Map<Cuboid, Long> selected) {
    Map<Cuboid, Long> standing = standing(goal);
    Map<Cuboid, Long> changed = paying(goal, filled(goal, selected, standing));
    Map<Cuboid, Long> start = new TreeMap<>(standing);
    goal.pinned().forEach(view -> start.put(view, requireNonNull(selected.get(view))));
    Map<Cuboid, Long> steady = paying(goal, filled(goal, paying(goal, start), selected));
    return fits(goal, steady) && goal.cost(steady) <= goal.cost(changed) ? steady : changed;
  }

  /**
   * Other constants can turn a near tie between two existing views. So the loser stays too, if
   * there is room and it costs no upkeep.
   */
  private Map<Cuboid, Long> withNearTies(Goal goal, Map<Cuboid, Long> plan) {
    Map<Cuboid, Long> best = plan;
    for (Map.Entry<Cuboid, Long> view : standing(goal).entrySet()) {
      Map<Cuboid, Long> more = new TreeMap<>(best);
      more.put(view.getKey(), view.getValue());
      best =
          fits(goal, more)
                  && goal.costs().opening(view.getKey(), view.getValue()) == 0
                  && isNearTie(goal, plan, view.getKey(), view.getValue())
              ? more
              : best;
    }
    return best;
  }

  private static boolean isNearTie(Goal goal, Map<Cuboid, Long> plan, Cuboid view, long rows) {
    CostModel costs = goal.costs();
    return Arrays.stream(goal.workload().answeredBy(view))
        .mapToObj(goal.workload().queries()::get)
        .anyMatch(
            query -> {
              double cost = costs.onView(query, view, rows);
              return cost < costs.onFacts(query)
                  && plan.entrySet().stream()
                      .filter(other -> query.optionIn(other.getKey()).isPresent())
                      .allMatch(
                          other -> {
                            double rival = costs.onView(query, other.getKey(), other.getValue());
                            return other.getKey().exists()
                                ? cost <= NEAR_TIE * rival
                                : cost < rival;
                          });
            });
  }

  /** Returns a plan with each of some other views that fits and lowers its cost. */
  private static Map<Cuboid, Long> filled(
      Goal goal, Map<Cuboid, Long> plan, Map<Cuboid, Long> others) {
    Map<Cuboid, Long> best = plan;
    for (Map.Entry<Cuboid, Long> view : others.entrySet()) {
      Map<Cuboid, Long> more = new TreeMap<>(best);
      more.put(view.getKey(), view.getValue());
      best = fits(goal, more) && isCheaper(goal, more, best) ? more : best;
    }
    return best;
  }

  /** Returns a plan without the views that it would cost no more without. */
  private static Map<Cuboid, Long> paying(Goal goal, Map<Cuboid, Long> plan) {
    Map<Cuboid, Long> best = plan;
    for (Cuboid view : new TreeSet<>(plan.keySet()).descendingSet()) {
      Map<Cuboid, Long> fewer = new TreeMap<>(best);
      fewer.remove(view);
      best = goal.pinned().contains(view) || isCheaper(goal, best, fewer) ? best : fewer;
    }
    return best;
  }

  /** Sums of the same costs in another order may differ in their last digits. */
  private static boolean isCheaper(Goal goal, Map<Cuboid, Long> plan, Map<Cuboid, Long> other) {
    return goal.cost(plan) < goal.cost(other) * (1 - 1e-12);
  }

  private static boolean fits(Goal goal, Map<Cuboid, Long> plan) {
    return plan.size() <= goal.maxViews() && goal.space(plan) <= goal.budget();
  }

  private List<Cuboid> orphans(Set<Cuboid> views) {
    if (!space.stars().get(0).dialect().ddl().bindsViewsToParents()) {
      return List.of();
    }
    Set<String> kept =
        views.stream()
            .flatMap(view -> Stream.ofNullable(view.existing()))
            .collect(Collectors.toSet());
    return views.stream()
        .filter(
            view ->
                space
                    .existing(view)
                    .map(ExistingView::parent)
                    .filter(parent -> !kept.contains(parent))
                    .isPresent())
        .toList();
  }
}
