package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.TimeCost;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.planning.SearchSpace;
import dev.viewsmith.lattice.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Foretells one cube's times with other views than a plan's own. It reads no data. */
public final class WhatIf {
  /**
   * One SELECT that a view could serve, with the seconds of one run as a statement of its own.
   *
   * @param view the levels of the view that it reads, or null if it reads the facts
   */
  public record Read(Plan.Seconds seconds, @Nullable List<String> view) {}

  private final SearchSpace space;
  private final TimeCost model;
  private final int cube;
  private final Levels levels;

  WhatIf(SearchSpace space, TimeCost model, int cube) {
    this.space = space;
    this.model = model;
    this.cube = cube;
    levels = space.cubes().get(cube).levels();
  }

  /**
   * Returns the seconds that each of some candidates would save over all the log's calls, on top of
   * some that are built. Views go by the cube's own names for their levels.
   */
  public double[] savings(List<List<String>> candidates, List<List<String>> built) {
    List<Query> queries = model.workload().queries();
    List<Cuboid> views = cuboids(built);
    double[] now =
        queries.stream().mapToDouble(query -> time(query, quickest(query, views))).toArray();
    return cuboids(candidates).stream()
        .mapToDouble(
            view ->
                Arrays.stream(model.workload().answeredBy(view))
                    .mapToDouble(
                        i ->
                            queries.get(i).weight()
                                * Math.max(0, now[i] - time(queries.get(i), view)))
                    .sum())
        .map(PlanTimes::seconds)
        .toArray();
  }

  /** Returns how the cube's SELECTs fare when some candidates are built. */
  public List<Read> reads(List<List<String>> built) {
    List<Cuboid> views = cuboids(built);
    List<Read> reads = new ArrayList<>();
    for (TimedLog.Statement statement : model.log().statements()) {
      for (TimedLog.Read read : statement.reads()) {
        if (read.cube() == cube && !read.options().isEmpty()) {
          reads.add(describe(read.query(1), statement.overhead(), views));
        }
      }
    }
    return reads;
  }

  private Read describe(Query query, double overhead, List<Cuboid> built) {
    Cuboid view = quickest(query, built);
    return new Read(
        new Plan.Seconds(
            PlanTimes.seconds(overhead + model.onFacts(query)),
            PlanTimes.seconds(overhead + time(query, view))),
        view == null ? null : levels.names(view.view()));
  }

  private List<Cuboid> cuboids(List<List<String>> views) {
    return views.stream().map(names -> new Cuboid(cube, levels.view(names))).toList();
  }

  private @Nullable Cuboid quickest(Query query, List<Cuboid> views) {
    return views.stream()
        .filter(view -> query.optionIn(view).isPresent())
        .min(Comparator.comparingDouble(view -> time(query, view)))
        .filter(view -> time(query, view) < model.onFacts(query))
        .orElse(null);
  }

  private double time(Query query, @Nullable Cuboid view) {
    return view == null ? model.onFacts(query) : model.onView(query, view, space.size(view).rows());
  }
}
