package dev.viewsmith.advisor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of running a workload both ways.
 *
 * @param mismatches the queries whose results differ
 * @param speedUp the weighted time on the tables over that through the plan, for the queries that
 *     were run
 * @param predictedSpeedUp the same by the rows that they read
 */
public record Verification(
    int mismatches,
    double speedUp,
    double predictedSpeedUp,
    List<BuiltView> views,
    List<Query> queries,
    List<String> warnings) {
  /**
   * A view as the plan predicted it and as it was built. Bytes are those of Parquet, or of
   * PostgreSQL's table.
   */
  public record BuiltView(
      String name,
      long predictedRows,
      long rows,
      long predictedBytes,
      long bytes,
      double seconds) {}

  /**
   * One query. One that no view serves has the same time on both sides, and one that was not run
   * has none.
   *
   * @param difference how the results differ, or null where they do not
   */
  public record Query(
      String sql,
      double weight,
      @Nullable String view,
      @Nullable String reason,
      @Nullable String difference,
      double secondsBefore,
      double secondsAfter) {}

  /** Returns the {@code viewsmith-verification} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-verification", 1, this));
  }
}
