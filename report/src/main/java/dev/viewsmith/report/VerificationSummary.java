package dev.viewsmith.report;

import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A verification's outcome in words. */
public final class VerificationSummary {
  private VerificationSummary() {}

  public static String of(Verification outcome) {
    long rewritten = outcome.queries().stream().filter(query -> query.view() != null).count();
    String results =
        rewritten
            + " of "
            + Words.count(outcome.queries().size(), "query")
            + " ran on views, and "
            + (outcome.mismatches() == 0
                ? "all gave the same results"
                : outcome.mismatches() + " gave OTHER results");
    if (rewritten > 0
        && outcome.queries().stream()
            .noneMatch(query -> query.view() != null && query.untimedReason() == null)) {
      return results + ".\nNone of them was timed, so the speed-up is not known.";
    }
    return results
        + (outcome.untimed() > 0
            ? ".\nThe calls that were timed ran "
            : ".\nThe whole workload ran ")
        + Words.decimal(outcome.speedUp(), 1)
        + " times as fast; "
        + (outcome.forecastSpeedUp() == null
            ? "rows read predict " + Words.decimal(outcome.predictedSpeedUp(), 1)
            : "the plan foretold " + Words.decimal(outcome.forecastSpeedUp(), 1))
        + "."
        + (rewritten > 0 && rewritten < outcome.queries().size()
            ? "\nThe queries on views ran "
                + Words.decimal(outcome.servedSpeedUp(), 1)
                + " times as fast."
            : "")
        + (outcome.untimed() > 0
            ? "\nThat leaves out "
                + Words.count((long) Math.ceil(outcome.untimed()), "untimed call")
                + "."
            : "");
  }

  /** Returns the timed queries, first those whose calls took the longest on the tables. */
  public static List<Verification.Query> timed(Verification outcome) {
    return outcome.queries().stream()
        .filter(query -> query.secondsBefore() > 0)
        .sorted(Comparator.comparingDouble(query -> -query.weight() * query.secondsBefore()))
        .toList();
  }

  /**
   * Returns one call's measured and foretold times for the first of those, with their text cut to a
   * length.
   */
  public static Grid times(Verification outcome, int most, int length) {
    boolean foretold = outcome.forecastSpeedUp() != null;
    Grid table =
        foretold
            ? new Grid(">Calls", ">Measured", ">Foretold", "Query")
            : new Grid(">Calls", ">Measured", "Query");
    for (Verification.Query query : timed(outcome).stream().limit(most).toList()) {
      List<String> cells =
          new ArrayList<>(List.of(Words.number(query.weight()), QueryOutcome.measured(query)));
      if (foretold) {
        cells.add(query.forecast() == null ? "" : QueryOutcome.times(query.forecast()));
      }
      cells.add(Words.brief(query.sql(), length));
      table.add(cells.toArray());
    }
    return table;
  }
}
