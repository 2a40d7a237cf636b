package dev.viewsmith.advisor.selection;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The Lagrangian relaxation of view selection, which is facility location under a knapsack.
 *
 * <p>Each query is given a target: what it is taken to cost. A view earns what it saves below the
 * targets less its opening cost, as if no other view were there, and the best such views are a
 * knapsack. The targets' cost less those earnings is a lower bound on every plan, whatever the
 * targets are. Subgradient steps raise the bound, and each knapsack on the way is a plan to start a
 * search from.
 */
final class Relaxation {
  /** The share of the cost that is not worth closing. */
  static final double CLOSE_ENOUGH = 1e-4;

  /** Sorting a view for the knapsack takes about as long as visiting this many pairs. */
  private static final long SORTING_COST = 400;

  private static final int FEWEST_STEPS = 20;
  private static final int STEPS_BEFORE_HALVING = 12;
  private static final int STEPS_PER_START = 6;
  private static final double MOMENTUM = 0.6;

  /**
   * Covers rounding in sums of doubles and in the knapsack's order, so that the bound stays true.
   */
  private static final double ROUNDING = 1e-8;

  /**
   * @param starts plans that fit, the cheapest first
   * @param promise how often each view was packed, plus under 1 for what it earns for its space
   */
  record Result(double bound, List<int[]> starts, double[] promise) {}

  /**
   * How hard to try: at most some steps, and fewer where they would visit over some pairs of view
   * and query.
   */
  record Effort(int steps, long pairs) {
    static final Effort FULL = new Effort(400, 400_000_000);
    static final Effort QUICK = new Effort(40, 20_000_000);
  }

  private Relaxation() {}

  static Result solve(Problem problem, int[] known, Effort effort) {
    double[] target = problem.queryCosts(known);
    double[] direction = new double[target.length];
    double[] promise = new double[problem.size()];
    TreeMap<Double, int[]> starts = new TreeMap<>(Map.of(problem.cost(known), known));
    double[] ceilings = Greedy.benefits(problem, problem.start);
    double[] earnings = ceilings;
    double bound = problem.cost(problem.queryCosts(IntStream.range(0, problem.size()).toArray()));
    double highest = Double.NEGATIVE_INFINITY;
    double pace = 1;
    double placePrice = 0;
    long steps =
        Math.max(
            FEWEST_STEPS,
            Math.min(
                effort.steps(),
                effort.pairs() / (1 + problem.pairs() + SORTING_COST * problem.size())));
    for (int step = 0, idle = 0;
        step < steps && pace > 1e-3 && bound < starts.firstKey() * (1 - CLOSE_ENOUGH);
        step++) {
      earnings = Greedy.benefits(problem, target);
      Knapsack.Packing packing =
          Knapsack.pack(
              earnings,
              problem.space,
              problem.room,
              problem.places,
              CLOSE_ENOUGH / 2 * starts.firstKey(),
              placePrice);
      placePrice = packing.placePrice();
      double value = problem.cost(target) - packing.bound();
      for (int view : packing.items()) {
        promise[view]++;
      }
      if (step % STEPS_PER_START == 0) {
        int[] start =
            LocalSearch.refill(
                problem, LocalSearch.withoutIdle(problem, packing.items()), ceilings);
        starts.putIfAbsent(problem.cost(start), start);
      }
      idle = value > highest ? 0 : idle + 1;
      if (idle == STEPS_BEFORE_HALVING) {
        pace /= 2;
        idle = 0;
      }
      highest = Math.max(highest, value);
      bound = Math.max(bound, value);
      move(problem, packing.items(), target, direction, pace * (starts.firstKey() - value));
    }
    for (int view = 0; view < promise.length; view++) {
      double density = Math.max(0, earnings[view]) / (double) Math.max(1, problem.space[view]);
      promise[view] += density / (1 + density);
    }
    double safe = Math.max(0, bound - ROUNDING * problem.cost(problem.start));
    return new Result(
        problem.hasWholeCosts() ? Math.ceil(safe) : safe, List.copyOf(starts.values()), promise);
  }

  /** Raises the targets of queries that no packed view serves, and lowers those that several do. */
  private static void move(
      Problem problem, int[] packed, double[] target, double[] direction, double gain) {
    for (int query = 0; query < target.length; query++) {
      direction[query] = MOMENTUM * direction[query] + 1;
    }
    for (int view : packed) {
      int[] queries = problem.answers[view];
      for (int i = 0; i < queries.length; i++) {
        direction[queries[i]] -= problem.price(view, i) < target[queries[i]] ? 1 : 0;
      }
    }
    // A query moves in proportion to its target, since sizes span many orders of magnitude.
    double norm = 0;
    for (int query = 0; query < target.length; query++) {
      if (direction[query] > 0 && target[query] >= problem.start[query]) {
        direction[query] = 0;
      }
      norm += problem.weights[query] * target[query] * direction[query] * direction[query];
    }
    for (int query = 0; norm > 0 && query < target.length; query++) {
      double factor = Math.max(0.5, Math.min(2, 1 + gain / norm * direction[query]));
      target[query] = Math.min(problem.start[query], target[query] * factor);
    }
  }
}
