package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.Trial;
import dev.viewsmith.advisor.format.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of running a workload both ways.
 *
 * @param mismatches the queries whose results differ
 * @param speedUp the whole log's weighted time on the tables over that through the plan. Every
 *     query that was timed counts, whether or not a view serves it.
 * @param servedSpeedUp the same for the queries that read a view
 * @param predictedSpeedUp the whole log's speed-up by the rows that its timed queries read
 * @param untimed the calls that were not run, and so are in none of these figures. Statements such
 *     as SET and BEGIN do not count.
 * @param forecastSpeedUp what the plan foretells for {@code speedUp}, or null if it lowers rows
 */
public record Verification(
    int mismatches,
    double speedUp,
    double servedSpeedUp,
    double predictedSpeedUp,
    double untimed,
    List<BuiltView> views,
    List<Query> queries,
    List<String> warnings,
    @Nullable Double forecastSpeedUp) {
  /** Makes the outcome for a log whose every call reads a view. */
  public Verification(
      int mismatches,
      double speedUp,
      double predictedSpeedUp,
      List<BuiltView> views,
      List<Query> queries,
      List<String> warnings) {
    this(mismatches, speedUp, speedUp, predictedSpeedUp, 0, views, queries, warnings, null);
  }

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
   * @param reason why no view serves it, or null where one does
   * @param difference how the results differ, or null where they do not
   * @param untimedReason why it counts as untimed, or null where it does not
   * @param timedOut whether it was stopped at the time limit, which then stands for its time
   * @param forecast the seconds that the plan foretells for it, or null if the plan lowers rows
   */
  public record Query(
      String sql,
      double weight,
      @Nullable String view,
      @Nullable String reason,
      @Nullable String difference,
      double secondsBefore,
      double secondsAfter,
      @Nullable String untimedReason,
      boolean timedOut,
      Plan.@Nullable Seconds forecast) {
    /** Makes a query that is neither untimed nor stopped at the time limit. */
    public Query(
        String sql,
        double weight,
        @Nullable String view,
        @Nullable String reason,
        @Nullable String difference,
        double secondsBefore,
        double secondsAfter) {
      this(sql, weight, view, reason, difference, secondsBefore, secondsAfter, null, false, null);
    }

    static Query of(Trial trial, Plan.@Nullable Seconds forecast) {
      return new Query(
          trial.sql(),
          trial.weight(),
          trial.views().isEmpty() ? null : trial.views().get(0),
          trial.reason(),
          trial.difference(),
          trial.secondsBefore(),
          trial.secondsAfter(),
          trial.untimedReason(),
          trial.timedOut(),
          forecast);
    }
  }

  /** Returns the {@code viewsmith-verification} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-verification", 1, this));
  }
}
