package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.planning.Advice;
import dev.viewsmith.advisor.planning.Appraisal;
import dev.viewsmith.advisor.planning.Curve;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.PlannedView;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The times of a plan in the records of the public API. A design counts microseconds of the reads
 * that views could serve, and these count seconds of the whole log.
 */
record PlanTimes(Design design, TimeCost model) {
  private static final double MICROSECONDS = 1e6;

  static Optional<PlanTimes> of(Design design) {
    return design.time().map(model -> new PlanTimes(design, model));
  }

  /** Returns seconds to the microsecond, which is as fine as a design's costs are. */
  static double seconds(double microseconds) {
    return Math.rint(microseconds) / MICROSECONDS;
  }

  /** Returns the microseconds of one run of a read, on its view or else on the facts. */
  double after(TimedLog.Read read) {
    Query query = read.query(1);
    return design
        .viewFor(query)
        .map(view -> model.onView(query, view.cuboid(), view.rows(), view.layout()))
        .orElse(read.timing().onFacts());
  }

  double after(TimedLog.Statement statement) {
    return statement.overhead() + statement.reads().stream().mapToDouble(this::after).sum();
  }

  double after() {
    return model.log().statements().stream()
        .mapToDouble(statement -> statement.weight() * after(statement))
        .sum();
  }

  Plan.Seconds seconds(TimedLog.Statement statement) {
    return new Plan.Seconds(seconds(statement.onFacts()), seconds(after(statement)));
  }

  Plan.ViewSeconds seconds(PlannedView view) {
    return new Plan.ViewSeconds(
        seconds(view.saving()), seconds(model.refresh(view.cuboid(), view.rows())));
  }

  /** Returns the time that no view can change. */
  private static double rest(TimeCost model) {
    return model.log().onFacts()
        - model.workload().queries().stream()
            .mapToDouble(query -> query.weight() * model.onFacts(query))
            .sum();
  }

  Plan.Time describe(Advice.Verdict verdict) {
    double rest = rest(model);
    double refreshes = design.limits().objective().refreshes();
    Appraisal cost = verdict.cost();
    return new Plan.Time(
        model.log().engine().toString(),
        seconds(model.log().onFacts()),
        seconds(after()),
        refreshes,
        seconds(
            refreshes
                * design.views().stream()
                    .mapToDouble(view -> model.refresh(view.cuboid(), view.rows()))
                    .sum()),
        new Plan.Cost(
            seconds(rest + cost.before()),
            seconds(rest + cost.after()),
            seconds(rest + cost.lowerBound()),
            cost.proven(),
            seconds(rest + cost.candidateBound())),
        verdict.curve().stream()
            .map(
                point ->
                    new Plan.Point(
                        point.budget(),
                        point.space(),
                        seconds(rest + point.cost()),
                        seconds(rest + point.candidateBound()),
                        point.knee()))
            .toList());
  }

  static double saving(Plan.ViewSeconds seconds) {
    return MICROSECONDS * seconds.saved();
  }

  static Advice.Verdict bind(Plan.Time time, TimeCost model) {
    double rest = rest(model);
    DoubleUnaryOperator own = seconds -> Math.max(0, MICROSECONDS * seconds - rest);
    Plan.Cost cost = time.cost();
    return new Advice.Verdict(
        new Appraisal(
            own.applyAsDouble(cost.before()),
            own.applyAsDouble(cost.after()),
            own.applyAsDouble(cost.lowerBound()),
            cost.proven(),
            own.applyAsDouble(cost.candidateBound())),
        time.curve().stream()
            .map(
                point ->
                    new Curve.Point(
                        point.budget(),
                        point.space(),
                        own.applyAsDouble(point.cost()),
                        own.applyAsDouble(point.candidateBound()),
                        point.knee()))
            .toList());
  }
}
