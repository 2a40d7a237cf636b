package dev.viewsmith.advisor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How best to store each of a plan's views for range sums.
 *
 * @param updates the share of operations that are updates
 */
public record Layouts(double updates, List<ViewLayout> views) {
  /**
   * One view.
   *
   * @param layout the quickest of its candidates, or "none" where nothing fits in memory
   */
  public record ViewLayout(
      String name, List<String> levels, long rows, String layout, List<Candidate> candidates) {}

  /**
   * One structure's figures for one operation, or the reason why it was left out.
   *
   * @param meanMicros the mix of queries and updates that was asked for
   * @param queryCells the stored values that a query touches; likewise {@code updateCells}
   */
  public record Candidate(
      String layout,
      @Nullable String leftOut,
      long bytes,
      double meanMicros,
      double queryMicros,
      double updateMicros,
      double queryCells,
      double updateCells) {}

  /** Returns the {@code viewsmith-layouts} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-layouts", 1, this));
  }
}
