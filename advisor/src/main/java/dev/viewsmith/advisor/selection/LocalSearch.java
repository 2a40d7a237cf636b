package dev.viewsmith.advisor.selection;

import java.util.Arrays;

/**
 * Improves a plan by two kinds of move: force a view in and drop the least useful until it fits, or
 * drop a view. Either is followed by a greedy refill, and is kept if the cost falls.
 */
final class LocalSearch {
  /**
   * The search ends after visiting about this many pairs of view and query, so it needs no clock.
   */
  private static final long MOST_WORK = 60_000_000;

  private LocalSearch() {}

  static int[] improve(Problem problem, int[] start) {
    int[] plan = start;
    double cost = problem.cost(plan);
    double[] ceilings = Greedy.benefits(problem, problem.start);
    long moves = Math.max(problem.size(), MOST_WORK / Math.max(1, problem.pairs()));
    for (int view = 0, idle = 0;
        idle < problem.size() && moves-- > 0;
        view = (view + 1) % problem.size()) {
      int[] next = move(problem, plan, view, ceilings);
      double nextCost = problem.cost(next);
      idle = nextCost < cost * (1 - Relaxation.CLOSE_ENOUGH / 10) ? 0 : idle + 1;
      if (nextCost < cost) {
        plan = next;
        cost = nextCost;
      }
    }
    return plan;
  }

  private static int[] move(Problem problem, int[] plan, int view, double[] ceilings) {
    int[] others = Arrays.stream(plan).filter(other -> other != view).toArray();
    if (others.length < plan.length) {
      double[] without = ceilings.clone();
      without[view] = 0;
      return refill(problem, others, without);
    }
    return problem.places == 0 ? plan : refill(problem, forceIn(problem, plan, view), ceilings);
  }

  private static int[] forceIn(Problem problem, int[] chosen, int view) {
    int[] plan = Arrays.copyOf(chosen, chosen.length + 1);
    plan[chosen.length] = view;
    while (true) {
      long excess = problem.space(plan) - problem.room;
      double[] losses = losses(problem, plan);
      int worst = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < plan.length - 1; i++) {
        double price = losses[i] / (double) Math.max(1, Math.min(excess, problem.space[plan[i]]));
        if (price < least) {
          least = price;
          worst = i;
        }
      }
      if (excess <= 0 && plan.length <= problem.places && least > 0) {
        return plan;
      }
      plan = without(plan, worst);
    }
  }

  /** Adds views greedily. The fewer places are left, the less a view's space counts against it. */
  static int[] refill(Problem problem, int[] chosen, double[] ceilings) {
    double left = Math.max(1, problem.places - chosen.length);
    double room = (double) (problem.room - problem.space(chosen));
    return Greedy.fill(
        problem, chosen, ceilings, left == 1 ? 1e6 * room : room / (left * left), problem.places);
  }

  /** Returns by how much the cost would rise without each of the plan's views. */
  static double[] losses(Problem problem, int[] plan) {
    double[] first = problem.start.clone();
    double[] second = problem.start.clone();
    int[] server = new int[first.length];
    for (int i = 0; i < plan.length; i++) {
      int[] queries = problem.answers[plan[i]];
      for (int at = 0; at < queries.length; at++) {
        int query = queries[at];
        double price = problem.price(plan[i], at);
        if (price < first[query]) {
          second[query] = first[query];
          first[query] = price;
          server[query] = i + 1;
        } else if (price < second[query]) {
          second[query] = price;
        }
      }
    }
    double[] losses = new double[plan.length + 1];
    for (int query = 0; query < first.length; query++) {
      losses[server[query]] += problem.weights[query] * (second[query] - first[query]);
    }
    double[] net = new double[plan.length];
    Arrays.setAll(net, i -> losses[i + 1] - problem.opening[plan[i]]);
    return net;
  }

  static int[] withoutIdle(Problem problem, int[] plan) {
    return trim(problem, plan, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * Drops the least useful view while that loses at most {@code most}, and the cost stays within a
   * ceiling.
   */
  static int[] trim(Problem problem, int[] chosen, double most, double ceiling) {
    int[] plan = chosen;
    while (plan.length > 0) {
      double[] losses = losses(problem, plan);
      int least = 0;
      for (int i = 1; i < losses.length; i++) {
        least = losses[i] < losses[least] ? i : least;
      }
      if (losses[least] > most
          || (losses[least] > 0 && problem.cost(plan) + losses[least] > ceiling)) {
        break;
      }
      plan = without(plan, least);
    }
    return plan;
  }

  private static int[] without(int[] plan, int position) {
    int[] rest = Arrays.copyOf(plan, plan.length - 1);
    System.arraycopy(plan, position + 1, rest, position, rest.length - position);
    return rest;
  }
}
