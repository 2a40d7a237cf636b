package dev.viewsmith.advisor.execution;

import dev.viewsmith.sources.log.LoggedQueries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one query fared. One that no view serves has the same time on both sides, and one that was
 * not run has none.
 *
 * @param views those that its rewrite reads, if that was tried
 * @param reason why no view serves it
 * @param difference how the results differ
 * @param untimedReason why it counts as untimed
 * @param timedOut whether it was stopped at the time limit, which then stands for its time
 */
public record Trial(
    String sql,
    double weight,
    List<String> views,
    @Nullable String reason,
    @Nullable String difference,
    double secondsBefore,
    double secondsAfter,
    @Nullable String untimedReason,
    boolean timedOut) {
  /**
   * Describes a query that was not run. Without an {@code untimedReason}, it is one that does not
   * count, such as SET.
   */
  static Trial notRun(
      LoggedQueries.Entry entry, @Nullable String reason, @Nullable String untimedReason) {
    return new Trial(
        entry.sql(), entry.weight(), List.of(), reason, null, 0, 0, untimedReason, false);
  }
}
