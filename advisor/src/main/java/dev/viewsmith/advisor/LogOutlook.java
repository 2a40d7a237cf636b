package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.planning.Advice;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.Lattices;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.sql.ir.Cause;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Adds up what a design does for a whole log, the statements that no view serves included. */
final class LogOutlook {
  /** A log can have a reason for each statement, and the plan's queries list them all. */
  private static final int MOST_OBSTACLES = 20;

  private final Advice advice;
  private final List<Plan.Statement> statements;
  private final Lattices lattices;

  /** Takes statements whose reads have their views. */
  LogOutlook(Advice advice, List<Plan.Statement> statements) {
    this.advice = advice;
    this.statements = statements;
    lattices = advice.design().space().lattices();
  }

  Plan.Outlook outlook() {
    Design design = advice.design();
    if (statements.isEmpty()) {
      List<Query> queries = design.space().workload().queries();
      return new Plan.Outlook(
          queries.stream().mapToDouble(Query::weight).sum(),
          queries.stream()
              .filter(query -> design.viewFor(query).isPresent())
              .mapToDouble(Query::weight)
              .sum(),
          ratio(advice.rows().cost().before(), advice.rows().cost().after()),
          List.of());
    }
    Optional<PlanTimes> times = PlanTimes.of(design);
    if (times.isPresent()) {
      TimedLog log = times.get().model().log();
      double after = times.get().after();
      return outlook(
          ratio(log.onFacts(), after),
          (statement, read) ->
              log.statements().get(statement).reads().get(read).timing().onFacts() / after);
    }
    Map<String, Long> rows =
        design.views().stream().collect(Collectors.toMap(PlannedView::name, PlannedView::rows));
    double after =
        total(
            statement ->
                statement.reads().stream()
                    .mapToDouble(
                        read ->
                            rows.containsKey(read.view())
                                ? (double) requireNonNull(rows.get(read.view()))
                                : scan(read))
                    .sum());
    return outlook(
        ratio(total(statement -> statement.reads().stream().mapToDouble(this::scan).sum()), after),
        (statement, read) ->
            scan(statements.get(statement).reads().get(read)) / Math.max(1, after));
  }

  /**
   * Takes the share of all that is left which one run of a read on the facts has, by the positions
   * of its statement and of itself.
   */
  private Plan.Outlook outlook(double speedUp, ToDoubleBiFunction<Integer, Integer> share) {
    return new Plan.Outlook(
        total(statement -> statement.reads().isEmpty() ? 0 : 1),
        total(statement -> statement.view() == null ? 0 : 1),
        speedUp,
        obstacles(share));
  }

  /**
   * Returns the rows of a read's fact table. One of no cube's counts as a fact table of the mean
   * size.
   */
  private double scan(Plan.Read read) {
    SearchSpace space = advice.design().space();
    return read.cube() == null
        ? (double) space.factRows() / space.cubes().size()
        : (double) space.cubes().get(lattices.position(read.cube())).factRows();
  }

  private double total(ToDoubleFunction<Plan.Statement> ofOneCall) {
    return statements.stream()
        .mapToDouble(statement -> statement.weight() * ofOneCall.applyAsDouble(statement))
        .sum();
  }

  private static double ratio(double before, double after) {
    return after <= 0 ? 1 : before / after;
  }

  /** The views that the budget left out are one obstacle, since they have one cure. */
  private List<Plan.Obstacle> obstacles(ToDoubleBiFunction<Integer, Integer> share) {
    Map<String, Plan.Obstacle> obstacles = new LinkedHashMap<>();
    for (int position :
        IntStream.range(0, statements.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -statements.get(i).weight()))
            .toList()) {
      Plan.Statement statement = statements.get(position);
      Set<String> seen = new HashSet<>();
      for (int at :
          IntStream.range(0, statement.reads().size())
              .filter(i -> statement.reads().get(i).reason() != null)
              .toArray()) {
        Plan.Read read = statement.reads().get(at);
        boolean own =
            read.levels() == null
                || !requireNonNull(read.reason()).cause().equals(Cause.NO_VIEW.toString());
        Reason reason =
            own
                ? requireNonNull(read.reason())
                : Reads.noView(
                    "no view of the plan has their levels, such as ("
                        + lattices.label(Reads.query(read, lattices).cuboids().get(0))
                        + ")");
        String key = own ? reason.text() : "";
        obstacles.merge(
            key,
            new Plan.Obstacle(
                reason,
                seen.add(key) ? statement.weight() : 0,
                statement.weight() * share.applyAsDouble(position, at)),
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
