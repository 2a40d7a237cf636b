package dev.viewsmith.advisor.cost;

import java.util.Set;

/**
 * Another model's costs, with a price on change. A view that exists need only pay for its upkeep,
 * and a new one must save a charge besides, so that a near tie never swaps the two.
 *
 * @param rebuilt the new views that stand in for existing ones, and so bear no charge
 */
public record ChangeCost(CostModel plain, double charge, Set<Cuboid> rebuilt) implements CostModel {
  @Override
  public double onFacts(Query query) {
    return plain.onFacts(query);
  }

  @Override
  public double onView(Query query, Cuboid view, long rows) {
    return plain.onView(query, view, rows);
  }

  @Override
  public double leastOnView(Query query, Cuboid view, long rows) {
    return plain.leastOnView(query, view, rows);
  }

  @Override
  public String describe(double cost) {
    return plain.describe(cost);
  }

  @Override
  public double opening(Cuboid view, long rows) {
    double opening = plain.opening(view, rows);
    return view.exists()
        ? Math.max(0, opening - plain.leastSaving())
        : rebuilt.contains(view) ? opening : opening + charge;
  }

  @Override
  public boolean mayPay(Cuboid view, long rows) {
    return plain.mayPay(view, rows);
  }

  @Override
  public boolean isSameForAllQueries() {
    return plain.isSameForAllQueries();
  }
}
