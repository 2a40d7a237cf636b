package dev.viewsmith.report;

import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Words;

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
        + " times as fast; rows read predict "
        + Words.decimal(outcome.predictedSpeedUp(), 1)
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
}
