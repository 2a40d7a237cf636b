package dev.viewsmith.advisor.selection;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/**
 * What a plan is to achieve, apart from the views' sizes.
 *
 * @param budget the most space, in the unit of {@code spacePerRow}
 * @param spacePerRow 1 for a budget in rows, or the bytes of a view's row
 */
public record Goal(
    Workload workload,
    long factRows,
    long budget,
    ToLongFunction<View> spacePerRow,
    int maxViews,
    Set<View> pinned,
    Set<View> excluded) {
  public Goal withLimits(long otherBudget, int otherMaxViews) {
    return new Goal(workload, factRows, otherBudget, spacePerRow, otherMaxViews, pinned, excluded);
  }

  public long space(View view, long rows) {
    return rows * spacePerRow.applyAsLong(view);
  }

  public long space(Map<View, Long> views) {
    return views.entrySet().stream().mapToLong(view -> space(view.getKey(), view.getValue())).sum();
  }

  public double cost(Map<View, Long> views) {
    return workload.cost(views, factRows);
  }
}
