package dev.viewsmith.advisor.cost;

import java.util.List;

/**
 * The linear model of Harinarayan, Rajaraman and Ullman (1996): a query costs the rows that it
 * reads, and a view nothing to keep.
 *
 * @param factRows those of each cube
 */
public record RowCost(List<Long> factRows) implements CostModel {
  @Override
  public double onFacts(Query query) {
    return factRows.get(query.cube());
  }

  @Override
  public double onView(Query query, Cuboid view, long rows) {
    return (double) rows;
  }

  @Override
  public double opening(Cuboid view, long rows) {
    return 0;
  }

  @Override
  public boolean mayPay(Cuboid view, long rows) {
    return rows < factRows.get(view.cube());
  }

  @Override
  public boolean isSameForAllQueries() {
    return true;
  }
}
