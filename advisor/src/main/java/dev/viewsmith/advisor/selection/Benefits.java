package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Shares a plan's saving out among its views. */
public final class Benefits {
  private Benefits() {}

  /**
   * Orders views so that each saves the most on top of those before it, and returns what each saves
   * the queries.
   */
  public static Map<Cuboid, Double> inOrder(Goal goal, Map<Cuboid, Long> chosen) {
    Problem problem =
        new Problem(
            new Goal(
                goal.workload(),
                goal.costs(),
                Long.MAX_VALUE,
                (view, rows) -> 0,
                Integer.MAX_VALUE,
                Set.of(),
                Set.of()),
            chosen);
    int[] picks =
        Greedy.fill(
            problem, new int[0], Greedy.benefits(problem, problem.start), 1, problem.size());
    return of(
        goal,
        chosen,
        Stream.concat(Arrays.stream(picks).mapToObj(problem.views::get), chosen.keySet().stream())
            .distinct()
            .toList());
  }

  /** Returns what each of some views saves the queries on top of those before it. */
  public static Map<Cuboid, Double> of(Goal goal, Map<Cuboid, Long> rows, List<Cuboid> order) {
    double[] now = goal.queryCosts(Map.of());
    Map<Cuboid, Double> benefits = new LinkedHashMap<>();
    for (Cuboid view : order) {
      double benefit = 0;
      for (int position : goal.workload().answeredBy(view)) {
        Query query = goal.workload().queries().get(position);
        double cost =
            Math.min(
                now[position], goal.costs().onView(query, view, requireNonNull(rows.get(view))));
        benefit += query.weight() * (now[position] - cost);
        now[position] = cost;
      }
      benefits.put(view, benefit);
    }
    return benefits;
  }
}
