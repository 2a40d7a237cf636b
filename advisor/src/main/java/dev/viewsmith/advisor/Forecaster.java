package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.cost.Timing;
import dev.viewsmith.advisor.execution.Trial;
import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.advisor.planning.PlannedView;
import dev.viewsmith.advisor.workload.BoundStatement;
import dev.viewsmith.advisor.workload.CubeWorkload;
import dev.viewsmith.advisor.workload.MatchedStatement;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Foretells the times of the queries that a verification tries, from the plan alone. */
final class Forecaster {
  private final Map<String, Plan.Seconds> bySql = new HashMap<>();

  /** The plan's own statements keep their times, and the others are timed by its statistics. */
  Forecaster(Plan plan, List<Trial> trials) {
    for (Plan.Statement statement : plan.queries()) {
      if (statement.seconds() != null) {
        bySql.put(statement.sql(), statement.seconds());
      }
    }
    List<Trial> others =
        trials.stream().filter(trial -> isTimed(trial) && !bySql.containsKey(trial.sql())).toList();
    plan.design().time().ifPresent(model -> foretell(plan.design(), model, others));
  }

  private static boolean isTimed(Trial trial) {
    return trial.secondsBefore() > 0;
  }

  /** Returns the seconds of one call, if the plan lowers time. */
  Plan.@Nullable Seconds of(Trial trial) {
    return bySql.get(trial.sql());
  }

  /** Returns the foretold speed-up of the calls that were measured, if there is one. */
  @Nullable Double speedUp(List<Trial> trials) {
    double before = 0;
    double after = 0;
    for (Trial trial : trials) {
      Plan.Seconds seconds = of(trial);
      if (seconds != null && isTimed(trial)) {
        before += trial.weight() * seconds.before();
        after += trial.weight() * seconds.after();
      }
    }
    return after > 0 ? Double.valueOf(before / after) : null;
  }

  private void foretell(Design design, TimeCost model, List<Trial> trials) {
    List<Star> stars = design.space().stars();
    List<BoundStatement> bound =
        BoundStatement.all(
            stars,
            trials.stream()
                .map(trial -> new LoggedQueries.Entry(trial.sql(), trial.weight(), null))
                .toList(),
            Progress.NONE);
    List<CubeWorkload> needs =
        IntStream.range(0, stars.size())
            .mapToObj(
                cube ->
                    CubeWorkload.of(
                        stars.get(cube),
                        design.space().cubes().get(cube).lossy(),
                        bound.stream().map(statement -> statement.on(cube)).toList(),
                        null))
            .toList();
    TimedLog guessed =
        TimedLog.of(
            model.log().clock(),
            stars,
            MatchedStatement.all(bound, needs).stream()
                .map(
                    statement ->
                        new TimedLog.Logged(
                            statement.entry().weight(),
                            null,
                            statement.reads().stream().map(MatchedStatement.Read::bound).toList(),
                            statement.reads().stream().map(MatchedStatement.Read::need).toList()))
                .toList());
    for (int i = 0; i < trials.size(); i++) {
      bySql.put(
          trials.get(i).sql(),
          seconds(
              model,
              guessed.statements().get(i),
              trials.get(i).views().stream().map(design::named).toList()));
    }
  }

  /**
   * A view may have a read's levels and lack its aggregates, so only the views that the statement's
   * rewrite reads are considered. Times are scaled as the plan's own are.
   */
  private static Plan.Seconds seconds(
      TimeCost model, TimedLog.Statement statement, List<PlannedView> views) {
    double scale = model.log().scale();
    double before = scale * statement.overhead();
    double after = before;
    for (TimedLog.Read read : statement.reads()) {
      Timing timing = read.timing().scaled(scale, scale);
      Query query =
          new TimedLog.Read(read.cube(), read.options(), timing, read.existing()).query(1);
      before += timing.onFacts();
      after +=
          views.stream()
              .filter(view -> query.optionIn(view.cuboid().anew()).isPresent())
              .mapToDouble(view -> model.onView(query, view.cuboid(), view.rows(), view.layout()))
              .min()
              .orElse(timing.onFacts());
    }
    return new Plan.Seconds(PlanTimes.seconds(before), PlanTimes.seconds(after));
  }
}
