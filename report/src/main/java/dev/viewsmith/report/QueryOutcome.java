package dev.viewsmith.report;

import dev.viewsmith.advisor.Plan;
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
}
