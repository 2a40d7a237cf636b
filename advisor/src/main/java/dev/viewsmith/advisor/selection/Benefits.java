package dev.viewsmith.advisor.selection;

import dev.viewsmith.lattice.View;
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
  public static Map<View, Double> inOrder(Goal goal, Map<View, Long> chosen) {
    Problem problem =
        new Problem(
            new Goal(
                goal.workload(),
                goal.factRows(),
                Long.MAX_VALUE,
                view -> 0,
                Integer.MAX_VALUE,
                Set.of(),
                Set.of()),
            chosen);
    double[] read = problem.start.clone();
    Map<View, Double> benefits = new LinkedHashMap<>();
    for (int view :
        Greedy.fill(problem, new int[0], Greedy.benefits(problem, read), 1, problem.size())) {
      benefits.put(problem.views.get(view), problem.benefit(view, read));
      problem.build(view, read);
    }
    chosen.keySet().forEach(view -> benefits.putIfAbsent(view, 0.0));
    return benefits;
  }
}
