package dev.viewsmith.advisor;

import dev.viewsmith.sources.effects.StatementText;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Adds up what the timed queries of a verification gained, each by its calls. */
record SpeedUps(List<Verification.Query> queries) {
  SpeedUps {
    queries = queries.stream().filter(query -> query.secondsBefore() > 0).toList();
  }

  /** Returns the same for the queries that read a view. */
  SpeedUps served() {
    return new SpeedUps(queries.stream().filter(query -> query.view() != null).toList());
  }

  double measured() {
    return ratio(Verification.Query::secondsBefore, Verification.Query::secondsAfter);
  }

  /** Returns the gain in rows read, where a query that reads tables is taken to read every fact. */
  double predicted(long factRows, List<Verification.BuiltView> views) {
    Map<String, Long> rows =
        views.stream()
            .collect(Collectors.toMap(Verification.BuiltView::name, Verification.BuiltView::rows));
    return new SpeedUps(
            queries.stream().filter(query -> StatementText.of(query.sql()).mayReadTable()).toList())
        .ratio(query -> (double) factRows, query -> rows.getOrDefault(query.view(), factRows));
  }

  private double ratio(
      ToDoubleFunction<Verification.Query> before, ToDoubleFunction<Verification.Query> after) {
    double below = total(after);
    return below == 0 ? 1 : total(before) / below;
  }

  private double total(ToDoubleFunction<Verification.Query> cost) {
    return queries.stream().mapToDouble(query -> query.weight() * cost.applyAsDouble(query)).sum();
  }
}
