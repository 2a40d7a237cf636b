package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import java.util.List;
import java.util.Map;

/** Lower bounds on the cost of any plan, given the views' sizes. */
public final class Bounds {
  /** A quick plan at some budget, and a bound at that budget. */
  public record Outlook(long budget, long space, double cost, double bound) {}

  private Bounds() {}

  /** Bounds the cost of any plan of these candidates. The plan given only guides the search. */
  public static Selector.Choice among(
      Goal goal, Map<Cuboid, Long> candidates, Map<Cuboid, Long> plan) {
    Problem problem = new Problem(goal, candidates);
    return new Selector.Choice(
        plan,
        Math.floor(
            Relaxation.solve(problem, problem.positions(plan.keySet()), Relaxation.Effort.FULL)
                .bound()));
  }

  /**
   * Returns a cost that no plan of any views can beat: no view is smaller than one that it answers.
   */
  public static double overAllViews(Goal goal, Map<Cuboid, Long> sizes) {
    double cost = 0;
    for (Query query : goal.workload().queries()) {
      double least = goal.costs().onFacts(query);
      for (Cuboid option : query.cuboids()) {
        long rows = requireNonNull(sizes.get(option));
        if (goal.space(option, rows) <= goal.budget()) {
          least = Math.min(least, goal.costs().leastOnView(query, option, rows));
        }
      }
      cost += query.weight() * least;
    }
    return cost;
  }

  /** Returns an outlook for each budget, from a short search. */
  public static List<Outlook> outlooks(
      Goal goal, Map<Cuboid, Long> candidates, List<Long> budgets, Progress progress) {
    Task task = Task.start(progress, "Trying other budgets", budgets.size());
    return Parallel.map(
        budgets.size(),
        i -> {
          Goal other = goal.withLimits(budgets.get(i), goal.maxViews());
          Problem problem = new Problem(other, candidates);
          Relaxation.Result relaxed =
              Relaxation.solve(problem, Greedy.select(problem), Relaxation.Effort.QUICK);
          Map<Cuboid, Long> plan = problem.plan(relaxed.starts().get(0));
          task.advance(1);
          return new Outlook(
              other.budget(), other.space(plan), other.cost(plan), Math.floor(relaxed.bound()));
        });
  }
}
