package dev.viewsmith.report;

import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Words;

/** A verification's outcome in words. */
public final class VerificationSummary {
  private VerificationSummary() {}

  public static String of(Verification outcome) {
    long rewritten = outcome.queries().stream().filter(query -> query.view() != null).count();
    return rewritten
        + " of "
        + Words.count(outcome.queries().size(), "query")
        + " ran on views, and "
        + (outcome.mismatches() == 0
            ? "all gave the same results"
            : outcome.mismatches() + " gave OTHER results")
        + ".\nThe workload ran "
        + Words.decimal(outcome.speedUp(), 1)
        + " times as fast; rows read predict "
        + Words.decimal(outcome.predictedSpeedUp(), 1)
        + ".";
  }
}
