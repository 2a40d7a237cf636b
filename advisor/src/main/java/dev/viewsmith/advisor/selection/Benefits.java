package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.Cuboid;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Shares a plan's saving out among its views. */
public final class Benefits {
  private Benefits() {}

  /**
   * Orders views so that each saves the most on top of those before it, and returns what each
   * saves.
   */
  public static Map<Cuboid, Double> inOrder(Goal goal, Map<Cuboid, Long> chosen) {
    Problem problem =
        new Problem(
            new Goal(
                goal.workload(),
                goal.costs(),
                Long.MAX_VALUE,
                view -> 0,
                Integer.MAX_VALUE,
                Set.of(),
                Set.of()),
            chosen);
    double[] now = problem.start.clone();
    Map<Cuboid, Double> benefits = new LinkedHashMap<>();
    for (int view :
        Greedy.fill(problem, new int[0], Greedy.benefits(problem, now), 1, problem.size())) {
      benefits.put(problem.views.get(view), problem.benefit(view, now));
      problem.build(view, now);
    }
    chosen.keySet().forEach(view -> benefits.putIfAbsent(view, 0.0));
    return benefits;
  }
}
