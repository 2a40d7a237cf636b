package dev.viewsmith.advisor.execution;

import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.write.StarSql;
import dev.viewsmith.summaries.quasicube.QuasiCube;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets the groups of a view as the summaries give them beside their exact values. */
public record SummaryCheck(Session session) {
  /** One group, by the text of its levels' values. */
  public record Group(String name, double exact, double approximate) {}

  /** Takes a view of the cube that is summarised. */
  public List<Group> groups(View view) {
    CubeSummary summary = session.design().requiredSummary();
    Star star = session.design().space().stars().get(summary.cube());
    String sql =
        new StarSql(star)
            .groupBy(
                Stream.concat(
                        Arrays.stream(view.levels()).mapToObj(star.levels()::get),
                        Stream.of(star.expression(summary.data().aggregate())))
                    .toList(),
                view.size());
    Map<String, Double> approximate;
    try (Approximator approximator = new Approximator(session, QuasiCube.STAGES - 1)) {
      approximate =
          approximator.answer(List.of(sql)).get(0).rows().stream()
              .collect(Collectors.toMap(SummaryCheck::name, SummaryCheck::amount, Double::sum));
    }
    return Results.plain(session.database().read(sql).rows()).stream()
        .map(row -> new Group(name(row), amount(row), approximate.getOrDefault(name(row), 0.0)))
        .toList();
  }

  private static double amount(List<@Nullable Object> row) {
    return row.get(row.size() - 1) instanceof Number number ? number.doubleValue() : 0;
  }

  private static String name(List<@Nullable Object> row) {
    return row.subList(0, row.size() - 1).stream()
        .map(
            value ->
                value instanceof Number number
                    ? String.valueOf(number.doubleValue()).replaceFirst("\\.0$", "")
                    : String.valueOf(value))
        .collect(Collectors.joining(", "));
  }
}
