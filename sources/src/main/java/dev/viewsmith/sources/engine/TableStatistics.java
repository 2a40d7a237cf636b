package dev.viewsmith.sources.engine;

import dev.viewsmith.sql.table.Access;
import java.util.Map;

/**
 * What the time of a query depends on in one table.
 *
 * @param rowBytes the mean bytes of a row's values
 * @param columns those that were asked about, by name
 */
public record TableStatistics(long rows, int rowBytes, Access access, Map<String, Column> columns) {
  /**
   * One column.
   *
   * @param low its least number, or its earliest time in seconds from 1970; as {@code high}, 0 for
   *     other types
   * @param sorted how close its neighbouring rows' values are, from 0 in a shuffled table to 1 in a
   *     sorted one
   */
  public record Column(double distinct, double low, double high, double sorted) {}
}
