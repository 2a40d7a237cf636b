package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.selection.Sizers;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Runs one comparison. */
final class Comparer {
  /** About what one core takes to count one row into one large view. */
  private static final double SECONDS_PER_ROW_AND_VIEW = 25e-9;

  private static final int LONG_SECONDS = 60;

  private final CubeStatistics statistics;
  private final ComparisonRequest request;
  private final Progress progress;
  private final List<Cuboid> views;
  private final List<Goal> goals;

  /** One run of an estimator. */
  private record Trial(Map<Cuboid, Long> rows, double seconds, long memoryBytes) {}

  Comparer(CubeStatistics statistics, ComparisonRequest request, Progress progress) {
    this.statistics = statistics;
    this.request = request;
    this.progress = progress;
    List<View> all = new ArrayList<>(Lattice.list(statistics.levels()));
    Collections.shuffle(all, new Random(request.sizing.method.seed()));
    JointWorkload workload = JointWorkload.uniform(all.stream().limit(request.views).toList());
    views = workload.options();

    goals =
        request.budgets.stream()
            .map(
                budget ->
                    new Goal(
                        workload,
                        new RowCost(List.of(statistics.factRows())),
                        budget.space.limit(statistics.factRows()),
                        budget.space.inBytes()
                            ? (view, rows) ->
                                statistics.footprint().bytes(view.view(), rows, Layout.NONE)
                            : (view, rows) -> rows,
                        Integer.MAX_VALUE,
                        Set.of(),
                        Set.of()))
            .toList();
  }

  Comparison compare() {
    double seconds =
        SECONDS_PER_ROW_AND_VIEW
            * (double) statistics.factRows()
            * views.size()
            / Parallel.workers();
    if (seconds > LONG_SECONDS) {
      progress.note(
          "Counting all "
              + Words.count(views.size(), "view")
              + " exactly may take about "
              + Words.count((long) Math.ceil(seconds / 60), "minute")
              + ", and each scan estimator a part of that. For a seeded subset, stop and add"
              + " --views "
              + Math.max(10, (int) (views.size() * LONG_SECONDS / 4.0 / seconds))
              + ".");
    }
    Trial exact = trial(Estimators.EXACT, 0);
    Map<Cuboid, Long> truth = exact.rows();
    List<Double> bestCosts =
        goals.stream().map(goal -> goal.cost(plan(goal, truth, truth))).toList();
    List<Comparison.Result> results =
        request.estimators.stream()
            .map(
                estimator ->
                    judge(
                        estimator,
                        estimator.equals(Estimators.EXACT)
                            ? List.of(exact)
                            : IntStream.range(0, request.trials)
                                .mapToObj(i -> trial(estimator, i))
                                .toList(),
                        truth,
                        bestCosts))
            .sorted(Comparator.comparingDouble(Recommendation::harm))
            .toList();
    Map<View, Size> sizes = new HashMap<>();
    truth.forEach((view, rows) -> sizes.put(view.view(), Size.exact(rows)));
    return new Comparison(
        statistics.star().cube().name(),
        statistics.factRows(),
        request.trials,
        Recommendation.of(results, exact.seconds()),
        results,
        curve(truth, truth),
        ViewSize.all(statistics.levels(), sizes, statistics.footprint()),
        statistics.warnings());
  }

  private Trial trial(Estimator estimator, int number) {
    // A fresh sizer remembers nothing, so each trial pays for all of its own work.
    CubeStatistics fresh = statistics.forgetful();
    long start = System.nanoTime();
    Sizer.Settings settings =
        request
            .sizing
            .method
            .withEstimator(estimator)
            .withSeed(request.sizing.method.seed() + number)
            .settings(fresh, progress);
    Map<Cuboid, Long> rows =
        Sizers.rows(
            new Sizers(List.of(new Sizers.OfCube(fresh.sizer(), settings, progress)))
                .sizes(estimator, views));
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    long memory = 2L * Long.BYTES * Collections.max(rows.values());
    if (estimator instanceof Estimator.Sampling) {
      memory = (long) Integer.BYTES * settings.sampleRows() * statistics.levels().size();
    } else if (estimator instanceof Estimator.Scanning scanning) {
      memory = scanning.kind().create(settings.buckets()).bytes() * views.size();
    }
    return new Trial(rows, seconds, memory);
  }

  private Comparison.Result judge(
      Estimator estimator, List<Trial> trials, Map<Cuboid, Long> truth, List<Double> bestCosts) {
    double[] ratios =
        trials.stream()
            .flatMapToDouble(
                trial ->
                    views.stream()
                        .mapToDouble(
                            view ->
                                (double) requireNonNull(trial.rows().get(view))
                                    / requireNonNull(truth.get(view))))
            .toArray();
    SummaryStatistics spread = new SummaryStatistics();
    Arrays.stream(ratios).forEach(spread::addValue);
    List<Comparison.PlanResult> plans =
        Parallel.map(
            goals.size(),
            i -> {
              Goal goal = goals.get(i);
              List<Map<Cuboid, Long>> made =
                  trials.stream().map(trial -> plan(goal, trial.rows(), truth)).toList();
              double cost = made.stream().mapToDouble(goal::cost).average().orElseThrow();
              return new Comparison.PlanResult(
                  request.budgets.get(i).toString(),
                  cost,
                  cost / bestCosts.get(i),
                  made.stream().mapToLong(goal::space).average().orElseThrow()
                      / (double) Math.max(1, goal.budget()),
                  made.stream().anyMatch(plan -> goal.space(plan) > goal.budget()));
            });
    Basis basis =
        estimator instanceof Estimator.Sampling
            ? Basis.SAMPLED
            : estimator instanceof Estimator.Scanning ? Basis.SKETCHED : Basis.EXACT;
    return new Comparison.Result(
        estimator.name(),
        basis,
        spread.getMean(),
        Math.sqrt(spread.getPopulationVariance()) / spread.getMean(),
        (double) Arrays.stream(ratios).filter(ratio -> ratio < 1).count() / ratios.length,
        Math.max(spread.getMax(), 1 / spread.getMin()),
        trials.stream().mapToDouble(Trial::seconds).average().orElseThrow(),
        trials.get(0).memoryBytes(),
        plans,
        List.copyOf(trials.get(0).rows().values()),
        curve(trials.get(0).rows(), truth));
  }

  /** Returns the true rows of the views that the greedy picks by estimates, in order. */
  private static Map<Cuboid, Long> plan(
      Goal goal, Map<Cuboid, Long> estimates, Map<Cuboid, Long> truth) {
    Map<Cuboid, Long> plan = Selector.HRU.select(goal, estimates);
    plan.replaceAll((view, rows) -> requireNonNull(truth.get(view)));
    return plan;
  }

  private List<CurvePoint> curve(Map<Cuboid, Long> estimates, Map<Cuboid, Long> truth) {
    Goal goal = goals.get(goals.size() - 1);
    List<CurvePoint> curve = new ArrayList<>(List.of(new CurvePoint(0, goal.cost(Map.of()))));
    Map<Cuboid, Long> built = new HashMap<>();
    plan(goal, estimates, truth)
        .forEach(
            (view, rows) -> {
              built.put(view, rows);
              curve.add(new CurvePoint(goal.space(built), goal.cost(built)));
            });
    return curve;
  }
}
