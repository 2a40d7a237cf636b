package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Lets every view store aggregates that the log asks of only some, for as long as that costs
 * little. A query that swaps one logged aggregate for another is then served too.
 */
record SpareAggregates(Limits limits, Map<Cuboid, Long> plan) {
  private static final int MOST_TRIED = 8;
  private static final double MOST_DEARER = 0.01;
  private static final double MOST_LARGER = 0.25;

  /** Views may always grow by this many bytes, which nobody would miss. */
  private static final long FREE_BYTES = 1 << 22;

  SearchSpace addTo(SearchSpace given) {
    TimeCost time = given.time();
    // A budget in bytes was confirmed on the columns as they are, and views that exist cannot gain
    // any.
    if (time == null || limits.budget().inBytes() || !given.existing().isEmpty()) {
      return given;
    }
    double mostCost = (1 + MOST_DEARER) * given.goal(limits).cost(plan);
    double mostBytes = (1 + MOST_LARGER) * bytes(given) + FREE_BYTES;
    SearchSpace space = given;
    for (int cube = 0; cube < given.cubes().size(); cube++) {
      for (StoredAggregates.Column aggregate : spare(given.cubes().get(cube))) {
        List<SizedCube> cubes = new ArrayList<>(space.cubes());
        cubes.set(cube, cubes.get(cube).storingEverywhere(aggregate));
        SearchSpace wider = SearchSpace.of(cubes, given.workload(), time.log());
        if (bytes(wider) <= mostBytes && wider.goal(limits).cost(plan) <= mostCost) {
          space = wider;
        }
      }
    }
    return space;
  }

  /** An aggregate that holds a condition belongs to its own query. */
  private static List<StoredAggregates.Column> spare(SizedCube cube) {
    return cube.aggregates().stream()
        .filter(
            column ->
                !column.storedFrom().contains(View.TOTAL)
                    && !StoredAggregates.aggregate(cube.star(), column.sql())
                        .contains(Expr.Case.class))
        .limit(MOST_TRIED)
        .toList();
  }

  private double bytes(SearchSpace space) {
    return plan.entrySet().stream()
        .mapToDouble(view -> (double) space.bytes(view.getKey(), view.getValue(), Layout.NONE))
        .sum();
  }
}
