package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.CostModel;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A goal and some sized views, as arrays. The pinned views are taken as built: what is left is to
 * choose among the other views that could help, within the space and the places that remain.
 */
final class Problem {
  final List<Cuboid> views = new ArrayList<>();
  final long[] space;
  final double[] opening;
  final int[][] answers;
  final double[] weights;

  /** What each query costs with the pinned views alone. */
  final double[] start;

  final long room;
  final int places;
  final int cubes;
  private final long[] rows;

  /**
   * What each view costs each query that it answers. A lattice can have tens of millions of such
   * pairs, so a view that costs the same to all has one number.
   */
  private final double[][] prices;

  private final Map<Cuboid, Long> pinned;
  private final double pinnedOpening;

  /** Takes the rows of the candidates, among which are the pinned views. */
  Problem(Goal goal, Map<Cuboid, Long> candidates) {
    JointWorkload workload = goal.workload();
    CostModel costs = goal.costs();
    pinned = new TreeMap<>();
    goal.pinned().forEach(view -> pinned.put(view, requireNonNull(candidates.get(view))));
    pinnedOpening = goal.opening(pinned);
    weights = workload.queries().stream().mapToDouble(Query::weight).toArray();
    start = goal.queryCosts(pinned);
    room = Math.max(0, goal.budget() - goal.space(pinned));
    places = goal.maxViews() - pinned.size();
    cubes = workload.cubes();
    candidates.forEach(
        (view, size) -> {
          if (costs.mayPay(view, size)
              && goal.space(view, size) <= room
              && !pinned.containsKey(view)
              && !goal.excluded().contains(view)) {
            views.add(view);
          }
        });
    Collections.sort(views);
    rows = views.stream().mapToLong(candidates::get).toArray();
    answers = views.stream().map(workload::answeredBy).toArray(int[][]::new);
    space = new long[rows.length];
    opening = new double[rows.length];
    prices = new double[rows.length][];
    for (int view = 0; view < rows.length; view++) {
      Cuboid cuboid = views.get(view);
      space[view] = goal.space(cuboid, rows[view]);
      opening[view] = costs.opening(cuboid, rows[view]);
      prices[view] =
          new double
              [Math.min(answers[view].length, costs.isSameForAllQueries() ? 1 : Integer.MAX_VALUE)];
      for (int i = 0; i < prices[view].length; i++) {
        prices[view][i] =
            costs.onView(workload.queries().get(answers[view][i]), cuboid, rows[view]);
      }
    }
  }

  private Problem(Problem whole, int[] some) {
    Arrays.stream(some).mapToObj(whole.views::get).forEach(views::add);
    rows = Arrays.stream(some).mapToLong(view -> whole.rows[view]).toArray();
    space = Arrays.stream(some).mapToLong(view -> whole.space[view]).toArray();
    opening = Arrays.stream(some).mapToDouble(view -> whole.opening[view]).toArray();
    answers = Arrays.stream(some).mapToObj(view -> whole.answers[view]).toArray(int[][]::new);
    prices = Arrays.stream(some).mapToObj(view -> whole.prices[view]).toArray(double[][]::new);
    weights = whole.weights;
    start = whole.start;
    room = whole.room;
    places = whole.places;
    cubes = whole.cubes;
    pinned = whole.pinned;
    pinnedOpening = whole.pinnedOpening;
  }

  Problem narrowedTo(int[] some) {
    return new Problem(this, some);
  }

  /** Returns the positions of those of a plan's views that are open to choice here. */
  int[] positions(Set<Cuboid> plan) {
    return plan.stream()
        .mapToInt(view -> Collections.binarySearch(views, view))
        .filter(position -> position >= 0)
        .sorted()
        .toArray();
  }

  /** Returns how many pairs of a view and a query that it answers there are. */
  long pairs() {
    return Arrays.stream(answers).mapToLong(queries -> queries.length).sum();
  }

  int size() {
    return rows.length;
  }

  /** Returns whether every plan's cost is a whole number. */
  boolean hasWholeCosts() {
    return Stream.concat(
            Stream.of(weights, start, opening, new double[] {pinnedOpening}), Arrays.stream(prices))
        .flatMapToDouble(Arrays::stream)
        .allMatch(number -> number == Math.rint(number));
  }

  /** Returns what a view costs the query at a position among its {@link #answers}. */
  double price(int view, int position) {
    double[] each = prices[view];
    return each[each.length == 1 ? 0 : position];
  }

  /** Returns what a view saves, less its opening cost, where the queries now cost {@code now}. */
  double benefit(int view, double[] now) {
    int[] queries = answers[view];
    double[] each = prices[view];
    // The sum of a number and its absolute value needs no branch.
    double twice = 0;
    if (each.length == 1) {
      double price = each[0];
      for (int query : queries) {
        double saved = now[query] - price;
        twice += weights[query] * (saved + Math.abs(saved));
      }
    } else {
      for (int i = 0; i < queries.length; i++) {
        double saved = now[queries[i]] - each[i];
        twice += weights[queries[i]] * (saved + Math.abs(saved));
      }
    }
    return twice / 2 - opening[view];
  }

  /** Lowers the cost of each query for which a view is cheaper. */
  void build(int view, double[] now) {
    int[] queries = answers[view];
    for (int i = 0; i < queries.length; i++) {
      double price = price(view, i);
      if (price < now[queries[i]]) {
        now[queries[i]] = price;
      }
    }
  }

  double[] queryCosts(int[] chosen) {
    double[] now = start.clone();
    for (int view : chosen) {
      build(view, now);
    }
    return now;
  }

  /** Returns the weighted sum of the queries' costs, with the pinned views' opening costs. */
  double cost(double[] queryCosts) {
    double cost = pinnedOpening;
    for (int query = 0; query < queryCosts.length; query++) {
      cost += weights[query] * queryCosts[query];
    }
    return cost;
  }

  double cost(int[] chosen) {
    double cost = cost(queryCosts(chosen));
    for (int view : chosen) {
      cost += opening[view];
    }
    return cost;
  }

  long space(int[] chosen) {
    long total = 0;
    for (int view : chosen) {
      total += space[view];
    }
    return total;
  }

  /** Returns the rows of the pinned views and then of the chosen ones, in order. */
  Map<Cuboid, Long> plan(int[] chosen) {
    Map<Cuboid, Long> plan = new LinkedHashMap<>(pinned);
    for (int view : chosen) {
      plan.put(views.get(view), rows[view]);
    }
    return plan;
  }
}
