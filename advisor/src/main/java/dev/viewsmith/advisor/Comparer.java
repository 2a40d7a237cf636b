package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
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

  private final Subject subject;
  private final ComparisonRequest request;
  private final Progress progress;
  private final List<View> views;
  private final List<Goal> goals;

  /** One run of an estimator. */
  private record Trial(Map<View, Long> rows, double seconds, long memoryBytes) {}

  Comparer(Subject subject, ComparisonRequest request, Progress progress) {
    this.subject = subject;
    this.request = request;
    this.progress = progress;
    List<View> all = new ArrayList<>(Lattice.list(subject.levels()));
    Collections.shuffle(all, new Random(request.sizing.seed()));
    views = all.stream().limit(request.views).sorted().toList();
    Workload workload = Workload.uniform(views);
    goals =
        request.budgets.stream()
            .map(
                budget ->
                    new Goal(
                        workload,
                        subject.factRows(),
                        budget.limit(subject.factRows()),
                        budget.inBytes() ? subject.rowBytes() : view -> 1,
                        Integer.MAX_VALUE,
                        Set.of(),
                        Set.of()))
            .toList();
  }

  Comparison compare() {
    double seconds =
        SECONDS_PER_ROW_AND_VIEW * (double) subject.factRows() * views.size() / Parallel.workers();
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
    Map<View, Long> truth = exact.rows();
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
    truth.forEach((view, rows) -> sizes.put(view, Size.exact(rows)));
    return new Comparison(
        subject.star().cube().name(),
        subject.factRows(),
        request.trials,
        Recommendation.of(results, exact.seconds()),
        results,
        curve(truth, truth),
        subject.describe(sizes),
        subject.warnings());
  }

  private Trial trial(Estimator estimator, int number) {
    // A fresh sizer remembers nothing, so each trial pays for all of its own work.
    Subject fresh = subject.forgetful();
    long start = System.nanoTime();
    Sizer.Settings settings =
        request
            .sizing
            .withEstimator(estimator.name())
            .withSeed(request.sizing.seed() + number)
            .settings(fresh, progress);
    Map<View, Long> rows = Size.rows(fresh.sizes(estimator, views, settings, progress));
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    long memory = 2L * Long.BYTES * Collections.max(rows.values());
    if (estimator instanceof Estimator.Sampling) {
      memory = (long) Integer.BYTES * settings.sampleRows() * subject.levels().size();
    } else if (estimator instanceof Estimator.Scanning scanning) {
      memory = scanning.kind().create(settings.buckets()).bytes() * views.size();
    }
    return new Trial(rows, seconds, memory);
  }

  private Comparison.Result judge(
      Estimator estimator, List<Trial> trials, Map<View, Long> truth, List<Double> bestCosts) {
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
    SummaryStatistics statistics = new SummaryStatistics();
    Arrays.stream(ratios).forEach(statistics::addValue);
    List<Comparison.PlanResult> plans =
        Parallel.map(
            goals.size(),
            i -> {
              Goal goal = goals.get(i);
              List<Map<View, Long>> made =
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
        statistics.getMean(),
        Math.sqrt(statistics.getPopulationVariance()) / statistics.getMean(),
        (double) Arrays.stream(ratios).filter(ratio -> ratio < 1).count() / ratios.length,
        Math.max(statistics.getMax(), 1 / statistics.getMin()),
        trials.stream().mapToDouble(Trial::seconds).average().orElseThrow(),
        trials.get(0).memoryBytes(),
        plans,
        List.copyOf(trials.get(0).rows().values()),
        curve(trials.get(0).rows(), truth));
  }

  /** Returns the true rows of the views that the greedy picks by estimates, in order. */
  private static Map<View, Long> plan(Goal goal, Map<View, Long> estimates, Map<View, Long> truth) {
    Map<View, Long> plan = Selector.HRU.select(goal, estimates);
    plan.replaceAll((view, rows) -> requireNonNull(truth.get(view)));
    return plan;
  }

  private List<CurvePoint> curve(Map<View, Long> estimates, Map<View, Long> truth) {
    Goal goal = goals.get(goals.size() - 1);
    List<CurvePoint> curve = new ArrayList<>(List.of(new CurvePoint(0, goal.cost(Map.of()))));
    Map<View, Long> built = new HashMap<>();
    plan(goal, estimates, truth)
        .forEach(
            (view, rows) -> {
              built.put(view, rows);
              curve.add(new CurvePoint(goal.space(built), goal.cost(built)));
            });
    return curve;
  }
}
