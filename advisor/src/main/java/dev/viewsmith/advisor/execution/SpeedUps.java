package dev.viewsmith.advisor.execution;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sources.effects.StatementText;
import dev.viewsmith.sql.rewrite.Reading;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Adds up what the timed queries of a verification gained, each by its calls. */
public record SpeedUps(List<Trial> queries) {
  public SpeedUps {
    queries = queries.stream().filter(query -> query.secondsBefore() > 0).toList();
  }

  /** Returns the same for the queries that read a view. */
  public SpeedUps served() {
    return new SpeedUps(queries.stream().filter(query -> !query.views().isEmpty()).toList());
  }

  public double measured() {
    return ratio(total(Trial::secondsBefore), total(Trial::secondsAfter));
  }

  /**
   * Returns the gain in rows read. A query is taken to read each of its fact tables whole, or else
   * the first of its views of that table. One that reads only other tables counts as a scan of a
   * fact table of the mean size.
   *
   * @param factRows those of each cube now, and {@code viewRows} those of each view as built
   */
  public double predicted(Session session, List<Long> factRows, Map<String, Long> viewRows) {
    double mean = factRows.stream().mapToLong(rows -> rows).average().orElseThrow();
    double before = 0;
    double after = 0;
    for (Trial query :
        queries.stream().filter(each -> StatementText.of(each.sql()).mayReadTable()).toList()) {
      for (int cube :
          Reading.of(session.stars(), query.sql()).reads().stream()
              .map(Reading.Read::star)
              .distinct()
              .toList()) {
        double scan = cube < 0 ? mean : (double) factRows.get(cube);
        before += query.weight() * scan;
        after +=
            query.weight()
                * query.views().stream()
                    .filter(view -> session.design().named(view).cuboid().cube() == cube)
                    .mapToDouble(view -> (double) requireNonNull(viewRows.get(view)))
                    .findFirst()
                    .orElse(scan);
      }
    }
    return ratio(before, after);
  }

  private static double ratio(double before, double after) {
    return after == 0 ? 1 : before / after;
  }

  private double total(ToDoubleFunction<Trial> cost) {
    return queries.stream().mapToDouble(query -> query.weight() * cost.applyAsDouble(query)).sum();
  }
}
