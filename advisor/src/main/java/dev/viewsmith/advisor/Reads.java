package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What becomes of each read of the facts in a workload, and so of the workload as a whole. */
final class Reads {
  /** A log can have a reason for each statement, and the plan's queries list them all. */
  private static final int MOST_OBSTACLES = 20;

  private Reads() {}

  /** Returns the reads of a statement of which only its levels, its view or its reason is known. */
  static List<Plan.Read> single(
      @Nullable List<String> levels, @Nullable String view, @Nullable String reason) {
    return List.of(
        new Plan.Read(
            levels,
            view,
            reason == null
                ? null
                : new Reason(
                    levels == null ? "other" : Cause.NO_VIEW.toString(), reason, "", 0, 0)));
  }

  /**
   * Describes a statement by its first read that a view serves, or else by the first that one
   * could.
   */
  static Plan.Statement statement(String sql, double weight, List<Plan.Read> reads) {
    Optional<Plan.Read> first =
        reads.stream()
            .min(
                Comparator.comparing((Plan.Read read) -> read.view() == null)
                    .thenComparing(read -> read.levels() == null));
    return new Plan.Statement(
        sql,
        weight,
        first.map(Plan.Read::levels).orElse(null),
        first.map(Plan.Read::view).orElse(null),
        first.isEmpty()
            ? "it reads no table"
            : first.map(Plan.Read::reason).map(Reason::text).orElse(null),
        reads);
  }

  /** Gives each read that some view could serve the smallest that does. */
  static List<Plan.Statement> served(
      List<Plan.Statement> statements, Levels levels, List<Plan.ChosenView> views) {
    Map<View, Plan.ChosenView> chosen = new TreeMap<>();
    views.forEach(view -> chosen.put(levels.view(view.levels()), view));
    return statements.stream()
        .map(
            statement ->
                statement(
                    statement.sql(),
                    statement.weight(),
                    statement.reads().stream()
                        .map(
                            read -> {
                              List<String> needs = read.levels();
                              if (needs == null) {
                                return read;
                              }
                              View needed = levels.view(needs);
                              return chosen.entrySet().stream()
                                  .filter(each -> each.getKey().answers(needed))
                                  .map(Map.Entry::getValue)
                                  .min(Comparator.comparingLong(Plan.ChosenView::rows))
                                  .map(view -> new Plan.Read(needs, view.name(), null))
                                  .orElseGet(
                                      () ->
                                          new Plan.Read(
                                              needs,
                                              null,
                                              Reason.of(
                                                  new Decline(
                                                      Cause.NO_VIEW,
                                                      "no view of the plan has ("
                                                          + levels.label(needed)
                                                          + ")",
                                                      null),
                                                  "")));
                            })
                        .toList()))
        .toList();
  }

  static Plan.Outlook outlook(Plan plan) {
    if (plan.queries().isEmpty()) {
      Set<View> chosen = plan.chosen().keySet();
      List<Workload.Query> queries = plan.board.workload().queries();
      return new Plan.Outlook(
          queries.stream().mapToDouble(Workload.Query::weight).sum(),
          queries.stream()
              .filter(query -> chosen.stream().anyMatch(view -> view.answers(query.view())))
              .mapToDouble(Workload.Query::weight)
              .sum(),
          ratio(plan.cost().before(), plan.cost().after()),
          List.of());
    }
    Map<String, Long> rows =
        plan.views().stream()
            .collect(Collectors.toMap(Plan.ChosenView::name, Plan.ChosenView::rows));
    double after =
        total(
            plan,
            statement ->
                statement.reads().stream()
                    .mapToDouble(
                        read ->
                            read.view() == null
                                ? plan.factRows()
                                : rows.getOrDefault(read.view(), plan.factRows()))
                    .sum());
    return new Plan.Outlook(
        total(plan, statement -> statement.reads().isEmpty() ? 0 : 1),
        total(plan, statement -> statement.view() == null ? 0 : 1),
        ratio(
            total(plan, statement -> (double) statement.reads().size() * (double) plan.factRows()),
            after),
        obstacles(plan, (double) plan.factRows() / Math.max(1, after)));
  }

  private static double total(Plan plan, ToDoubleFunction<Plan.Statement> ofOneCall) {
    return plan.queries().stream()
        .mapToDouble(statement -> statement.weight() * ofOneCall.applyAsDouble(statement))
        .sum();
  }

  private static double ratio(double before, double after) {
    return after <= 0 ? 1 : before / after;
  }

  /** The views that the budget left out are one obstacle, since they have one cure. */
  private static List<Plan.Obstacle> obstacles(Plan plan, double shareOfScan) {
    Map<String, Plan.Obstacle> obstacles = new LinkedHashMap<>();
    for (Plan.Statement statement :
        plan.queries().stream()
            .sorted(Comparator.comparingDouble(each -> -each.weight()))
            .toList()) {
      Set<String> seen = new HashSet<>();
      for (Plan.Read read :
          statement.reads().stream().filter(each -> each.reason() != null).toList()) {
        List<String> needs = read.levels();
        Levels levels = plan.board.levels();
        Reason reason =
            needs == null
                ? requireNonNull(read.reason())
                : Reason.of(
                    new Decline(
                        Cause.NO_VIEW,
                        "no view of the plan has their levels, such as ("
                            + levels.label(levels.view(needs))
                            + ")",
                        null),
                    "");
        String key = needs == null ? reason.text() : "";
        obstacles.merge(
            key,
            new Plan.Obstacle(
                reason, seen.add(key) ? statement.weight() : 0, statement.weight() * shareOfScan),
            (first, next) ->
                new Plan.Obstacle(
                    first.reason(), first.calls() + next.calls(), first.share() + next.share()));
      }
    }
    return obstacles.values().stream()
        .sorted(Comparator.comparingDouble(obstacle -> -obstacle.share()))
        .limit(MOST_OBSTACLES)
        .toList();
  }
}
