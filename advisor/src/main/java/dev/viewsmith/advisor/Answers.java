package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.Answer;
import dev.viewsmith.advisor.execution.Rewrite;
import dev.viewsmith.advisor.format.Json;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results of some queries, in their order. */
public record Answers(List<Result> results) {
  /**
   * One query's result. Values are numbers, booleans, text or null, and times are ISO 8601 text.
   *
   * @param view the first of {@code views}, or null where it was answered from the tables
   *     themselves
   * @param views every view or summary that it was answered from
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
      List<@Nullable Double> maxErrors,
      List<String> views) {
    /** Makes a result from one view at most. */
    public Result(
        String sql,
        @Nullable String view,
        @Nullable String reason,
        List<String> columns,
        List<List<@Nullable Object>> rows,
        boolean approximate,
        List<@Nullable Double> maxErrors) {
      this(
          sql,
          view,
          reason,
          columns,
          rows,
          approximate,
          maxErrors,
          Stream.ofNullable(view).toList());
    }

    private static Result of(Answer answer) {
      Rewrite query = answer.query();
      return new Result(
          query.sql(),
          query.view(),
          answer.remark(),
          answer.columns(),
          answer.rows(),
          query.approximate(),
          answer.maxErrors(),
          query.views());
    }
  }

  static Answers of(List<Answer> answers) {
    return new Answers(answers.stream().map(Result::of).toList());
  }

  public Answers {
    results = List.copyOf(results);
  }

  /** Returns the {@code viewsmith-answers} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-answers", 1, this));
  }
}
