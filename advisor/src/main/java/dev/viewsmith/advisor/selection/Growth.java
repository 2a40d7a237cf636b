package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds good candidates in a lattice that is too large to list, in time polynomial in its levels.
 *
 * <p>It runs the greedy, but finds each pick by climbing from the best view known: add a level,
 * take in a costly query, drop a level or swap one, while benefit / (space + handicap) rises. Then
 * it climbs again from each view of the best plan, against the plan's other views. Sizes are
 * guesses.
 */
public final class Growth {
  /**
   * Each pass of the greedy handicaps space by this multiple of a view's even share of the budget.
   */
  private static final double[] HANDICAPS = {0.25, 1, 4};

  private static final int MOST_PICKS = 50;
  private static final int POLISHING_ROUNDS = 3;

  /** Sizing is the slow part, so only this many moves of each kind are sized, by their reach. */
  private static final int MOVES_SIZED = 16;

  private static final int COSTLY_QUERIES = 200;

  /** The most views that are sized, and the most that are handed on. */
  private static final int MOST_SIZED = 100_000;

  private static final int MOST_KEPT = 5_000;

  /** The runners-up of each step that are kept, in case the guesses are wrong. */
  private static final int KEPT_PER_STEP = 4;

  private final Levels levels;
  private final Goal goal;
  private final Workload workload;
  private final Function<List<View>, List<Long>> guess;
  private final Map<View, Long> rows = new HashMap<>();
  private final Map<View, Long> kept = new LinkedHashMap<>();

  private Growth(Levels levels, Goal goal, Function<List<View>, List<Long>> guess) {
    this.levels = levels;
    this.goal = goal;
    this.workload = goal.workload();
    this.guess = guess;
  }

  /** Returns the seeds, which include the pinned views, and the views grown from them. */
  public static List<View> grow(
      Levels levels,
      Goal goal,
      List<View> seeds,
      Function<List<View>, List<Long>> guess,
      Progress progress) {
    Growth growth = new Growth(levels, goal, guess);
    growth.size(seeds);
    growth.kept.putAll(growth.rows);
    int picks = Math.min(MOST_PICKS, goal.maxViews());
    Task task =
        Task.start(
            progress,
            "Growing candidate views",
            (long) picks * (HANDICAPS.length + POLISHING_ROUNDS));
    double share = (double) goal.budget() / picks;
    for (double handicap : HANDICAPS) {
      growth.pickAll(picks, handicap * share, task);
    }
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
      growth.polish(share, task);
    }
    return growth.kept.keySet().stream().limit((long) seeds.size() + MOST_KEPT).sorted().toList();
  }

  private void pickAll(int picks, double handicap, Task task) {
    Map<View, Long> plan = new HashMap<>(kept);
    plan.keySet().retainAll(goal.pinned());
    while (plan.size() < picks) {
      Slope slope = new Slope(read(plan), goal.budget() - goal.space(plan), handicap);
      View pick = slope.climb(slope.best(kept.keySet(), 1).stream().findFirst().orElse(View.TOTAL));
      if (slope.score(pick) <= 0) {
        return;
      }
      plan.put(pick, rows(pick));
      task.advance(1);
    }
  }

  private void polish(double share, Task task) {
    Map<View, Long> plan = Selector.BEST.select(goal, kept);
    for (View view :
        plan.keySet().stream()
            .filter(view -> !goal.pinned().contains(view))
            .limit(MOST_PICKS)
            .toList()) {
      plan.remove(view);
      double[] read = read(plan);
      new Slope(read, goal.budget(), share).climb(view);
      // With a vast handicap, the climb seeks the most benefit in the room that is left.
      View better = new Slope(read, goal.budget() - goal.space(plan), 1e6 * share).climb(view);
      plan.put(better, rows(better));
      task.advance(1);
    }
  }

  private double[] read(Map<View, Long> plan) {
    return workload.read(plan, goal.factRows());
  }

  private long rows(View view) {
    return requireNonNull(rows.get(view));
  }

  private void size(Collection<View> views) {
    List<View> unknown = views.stream().filter(view -> !rows.containsKey(view)).distinct().toList();
    List<Long> guessed = guess.apply(unknown);
    for (int i = 0; i < unknown.size(); i++) {
      rows.put(unknown.get(i), guessed.get(i));
    }
  }

  /** The worth of views against one state of a plan. */
  private final class Slope {
    private final double[] read;
    private final long room;
    private final double handicap;
    private final List<View> costly;

    Slope(double[] read, long room, double handicap) {
      this.read = read;
      this.room = room;
      this.handicap = handicap;
      costly =
          top(
                  IntStream.range(0, read.length).boxed().toList(),
                  query -> workload.weight(query) * read[query],
                  COSTLY_QUERIES)
              .stream()
              .map(query -> workload.queries().get(query).view())
              .toList();
    }

    private double benefit(View view, long size) {
      double benefit = 0;
      for (int query : workload.answeredBy(view)) {
        benefit += workload.weight(query) * Math.max(0, read[query] - (double) size);
      }
      return benefit;
    }

    double score(View view) {
      Long size = rows.get(view);
      if (size == null || goal.space(view, size) > room || goal.excluded().contains(view)) {
        return 0;
      }
      return benefit(view, size) / ((double) goal.space(view, size) + handicap);
    }

    List<View> best(Collection<View> views, int count) {
      return top(views, this::score, count);
    }

    View climb(View start) {
      View view = start;
      while (rows.size() < MOST_SIZED) {
        List<View> moves = moves(view);
        size(moves);
        List<View> best = best(moves, KEPT_PER_STEP);
        best.forEach(move -> kept.putIfAbsent(move, rows(move)));
        if (best.isEmpty() || score(best.get(0)) <= score(view)) {
          break;
        }
        view = best.get(0);
      }
      return view;
    }

    private List<View> moves(View view) {
      List<View> additions =
          Arrays.stream(levels.finest().minus(view).levels()).mapToObj(levels::closure).toList();
      List<View> smaller =
          Arrays.stream(levels.leading(view).levels())
              .mapToObj(level -> view.minus(View.of(level)))
              .toList();
      long size = rows.getOrDefault(view, 1L);
      ToDoubleFunction<View> reach = move -> benefit(move, size);
      List<View> larger = top(additions.stream().map(view::union).toList(), reach, 3 * MOVES_SIZED);
      size(larger);
      // A swap is judged by its reach, over how much its new level enlarged this view.
      Map<View, Double> swaps = new LinkedHashMap<>();
      for (View grown : larger) {
        for (View shrunk : smaller) {
          View swap = shrunk.union(levels.close(grown.minus(view)));
          swaps.put(swap, reach.applyAsDouble(swap) / Math.sqrt((double) rows(grown)));
        }
      }
      return Stream.of(
              larger,
              smaller,
              top(swaps.keySet(), swaps::get, 2 * MOVES_SIZED),
              top(
                  costly.stream()
                      .filter(query -> !view.answers(query))
                      .map(view::union)
                      .distinct()
                      .toList(),
                  reach,
                  MOVES_SIZED))
          .flatMap(List::stream)
          .distinct()
          .toList();
    }
  }

  /** Returns the items with the highest positive scores. Ties keep their order. */
  private static <T> List<T> top(Collection<T> items, ToDoubleFunction<T> score, int count) {
    return items.stream()
        .map(item -> Map.entry(item, score.applyAsDouble(item)))
        .filter(entry -> entry.getValue() > 0)
        .sorted(Map.Entry.<T, Double>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }
}
