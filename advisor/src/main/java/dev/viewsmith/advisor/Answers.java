package dev.viewsmith.advisor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The results of some queries, in their order. */
public record Answers(List<Result> results) {
  /**
   * One query's result. Values are numbers, booleans, text or null, and times are ISO 8601 text.
   *
   * @param view what it was answered from, or null for the tables themselves
   * @param reason why it was not answered from a view or a summary, or a warning on an answer from
   *     a sample
   * @param maxErrors for an approximate result, a bound on the absolute error of each row's last
   *     column
   */
  public record Result(
      String sql,
      @Nullable String view,
      @Nullable String reason,
      List<String> columns,
      List<List<@Nullable Object>> rows,
      boolean approximate,
      List<@Nullable Double> maxErrors) {}

  public Answers {
    results = List.copyOf(results);
  }

  /** Returns the {@code viewsmith-answers} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-answers", 1, this));
  }
}
