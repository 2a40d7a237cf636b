package dev.viewsmith.advisor.selection;

import dev.viewsmith.lattice.support.Parallel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Starts from the greedy and from the relaxation's plans, and improves the cheapest by local
 * search.
 */
final class Best {

  /**
   * The views that are left out for saving next to nothing together may save at most this share.
   */
  private static final double MOST_GIVEN_UP = 1e-3;

  private static final int STARTS = 4;

  /**
   * The search keeps to this many views for each cube that the relaxation finds promising, and
   * those of the starts.
   */
  private static final int PROMISING_VIEWS = 120;

  private Best() {}

  /** A plan, and the relaxation's bound. */
  record Result(int[] plan, double bound) {}

  /** Returns a plan that costs no more than the greedy's, or than a rival plan that fits. */
  static Result select(Problem problem, int[] rival) {
    int[] greedy = Greedy.select(problem);
    int[] known = problem.cost(rival) < problem.cost(greedy) ? rival : greedy;
    Relaxation.Result relaxed = Relaxation.solve(problem, known, Relaxation.Effort.FULL);
    List<int[]> starts = relaxed.starts().stream().limit(STARTS).toList();
    int[] core =
        IntStream.concat(
                starts.stream().flatMapToInt(Arrays::stream),
                IntStream.range(0, problem.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(view -> -relaxed.promise()[view]))
                    .limit((long) PROMISING_VIEWS * problem.cubes)
                    .mapToInt(view -> view))
            .distinct()
            .sorted()
            .toArray();
    Problem narrowed = problem.narrowedTo(core);
    int[] best =
        Parallel.map(
                starts.size(),
                i ->
                    LocalSearch.improve(
                        narrowed,
                        Arrays.stream(starts.get(i))
                            .map(view -> Arrays.binarySearch(core, view))
                            .toArray()))
            .stream()
            .min(Comparator.comparingDouble(narrowed::cost))
            .map(plan -> Arrays.stream(plan).map(view -> core[view]).toArray())
            .orElseThrow();
    double cost = problem.cost(best);
    return new Result(
        LocalSearch.trim(
            problem,
            best,
            Selector.NEXT_TO_NOTHING * cost,
            Math.min(problem.cost(known), cost * (1 + MOST_GIVEN_UP))),
        relaxed.bound());
  }
}
