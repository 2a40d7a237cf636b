package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Words;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What becomes of a statement, in words. */
public final class QueryOutcome {
  private QueryOutcome() {}

  /** Returns every view that it reads, and the first reason why any of it reads the facts. */
  public static String of(Plan.Statement statement) {
    String views =
        statement.reads().stream()
            .flatMap(read -> Stream.ofNullable(read.view()))
            .distinct()
            .collect(Collectors.joining(", "));
    if (views.isEmpty()) {
      return String.valueOf(statement.reason());
    }
    return views
        + statement.reads().stream()
            .flatMap(read -> Stream.ofNullable(read.reason()))
            .findFirst()
            .map(reason -> ", and the facts where " + reason.text())
            .orElse("");
  }

  /** Returns its time without the views and with them, or the one time if they are the same. */
  public static String times(Plan.Seconds seconds) {
    String before = Words.seconds(seconds.before());
    return seconds.before() == seconds.after()
        ? before
        : before + " → " + Words.seconds(seconds.after());
  }

  /** Returns its measured times in the same way, or nothing if it was not timed. */
  public static String measured(Verification.Query query) {
    return query.secondsBefore() == 0
        ? ""
        : times(new Plan.Seconds(query.secondsBefore(), query.secondsAfter()));
  }
}
