package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.CostModel;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a plan is to achieve, apart from the views' sizes. The budget and the limit on views are
 * shared by all cubes.
 *
 * @param budget the most space, in the unit of {@code measure}
 */
public record Goal(
    JointWorkload workload,
    CostModel costs,
    long budget,
    Measure measure,
    int maxViews,
    Set<Cuboid> pinned,
    Set<Cuboid> excluded) {
  /** Tells the space that a view of so many rows takes: those rows, or its bytes. */
  public interface Measure {
    long space(Cuboid view, long rows);
  }

  public Goal withLimits(long otherBudget, int otherMaxViews) {
    return new Goal(workload, costs, otherBudget, measure, otherMaxViews, pinned, excluded);
  }

  Goal withWorkload(JointWorkload other) {
    return new Goal(other, costs, budget, measure, maxViews, pinned, excluded);
  }

  public Goal withCosts(CostModel other) {
    return new Goal(workload, other, budget, measure, maxViews, pinned, excluded);
  }

  public Goal excluding(Set<Cuboid> more) {
    return new Goal(
        workload,
        costs,
        budget,
        measure,
        maxViews,
        pinned,
        Stream.concat(excluded.stream(), more.stream()).collect(Collectors.toSet()));
  }

  public Goal withPinned(Set<Cuboid> others) {
    return new Goal(workload, costs, budget, measure, maxViews, others, excluded);
  }

  public long space(Cuboid view, long rows) {
    return measure.space(view, rows);
  }

  public long space(Map<Cuboid, Long> views) {
    return views.entrySet().stream().mapToLong(view -> space(view.getKey(), view.getValue())).sum();
  }

  /** Returns what one run of each query costs, on the cheapest of some views or on the facts. */
  double[] queryCosts(Map<Cuboid, Long> views) {
    List<Query> queries = workload.queries();
    double[] each = queries.stream().mapToDouble(costs::onFacts).toArray();
    views.forEach(
        (view, rows) -> {
          for (int query : workload.answeredBy(view)) {
            each[query] = Math.min(each[query], costs.onView(queries.get(query), view, rows));
          }
        });
    return each;
  }

  double opening(Map<Cuboid, Long> views) {
    return views.entrySet().stream()
        .mapToDouble(view -> costs.opening(view.getKey(), view.getValue()))
        .sum();
  }

  /** Returns the weighted cost of the queries with some views, and of having those views. */
  public double cost(Map<Cuboid, Long> views) {
    double[] each = queryCosts(views);
    double cost = opening(views);
    for (int query = 0; query < each.length; query++) {
      cost += workload.queries().get(query).weight() * each[query];
    }
    return cost;
  }
}
