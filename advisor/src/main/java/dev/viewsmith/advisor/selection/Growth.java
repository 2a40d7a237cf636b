package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds good candidates in lattices that are too large to list, in time polynomial in their levels.
 *
 * <p>It runs the greedy over all cubes, but finds each pick by climbing in each cube from the best
 * view known. Then it climbs again from each view of the best plan, against the plan's other views.
 * So a cube's candidates are grown for the part of the budget that it can win. Sizes are guesses.
 */
public final class Growth {
  /**
   * Each pass of the greedy handicaps space by this multiple of a view's even share of the budget.
   */
  private static final double[] HANDICAPS = {0.25, 1, 4};

  /** The most picks of a pass, for each cube. */
  private static final int MOST_PICKS = 50;

  private static final int POLISHING_ROUNDS = 3;

  private final Goal goal;
  private final List<Frontier> cubes;
  private final int picks;
  private final Task task;

  private Growth(Goal goal, List<Frontier> cubes, Progress progress) {
    this.goal = goal;
    this.cubes = cubes;
    picks = Math.min(MOST_PICKS * cubes.size(), goal.maxViews());
    task =
        Task.start(
            progress,
            "Growing candidate views",
            (long) picks * (HANDICAPS.length + POLISHING_ROUNDS));
  }

  /**
   * Returns the seeds, which include the pinned views, and the views grown from them.
   *
   * @param lattices the levels of each cube. Of one that is small enough to list, the seeds are
   *     taken to be all that matter.
   */
  public static List<Cuboid> grow(
      List<Levels> lattices,
      Goal goal,
      List<Cuboid> seeds,
      Function<List<Cuboid>, Map<Cuboid, Long>> guess,
      Progress progress) {
    Growth growth =
        new Growth(
            goal,
            IntStream.range(0, lattices.size())
                .mapToObj(cube -> new Frontier(cube, lattices.get(cube), seeds, guess))
                .toList(),
            progress);
    double share = (double) goal.budget() / growth.picks;
    for (double handicap : HANDICAPS) {
      growth.pickAll(handicap * share);
    }
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
      growth.polish(share);
    }
    return growth.cubes.stream().flatMap(Frontier::candidates).toList();
  }

  /** The view that a climb ended at. */
  private record Peak(Cuboid view, long rows, double score) {}

  private void pickAll(double handicap) {
    Map<Cuboid, Long> plan = kept();
    plan.keySet().retainAll(goal.pinned());
    // A pick changes no other cube's benefits, so their peaks stand while they still fit.
    Map<Integer, Peak> peaks = new TreeMap<>();
    while (plan.size() < picks) {
      long room = goal.budget() - goal.space(plan);
      double[] costs = goal.queryCosts(plan);
      peaks
          .values()
          .removeIf(peak -> peak.score() > 0 && goal.space(peak.view(), peak.rows()) > room);
      for (Frontier cube : cubes) {
        peaks.computeIfAbsent(
            cube.position(),
            unused -> {
              Climb climb = new Climb(goal, cube, costs, room, handicap);
              Cuboid top = climb.fromBestKnown();
              return new Peak(top, cube.rows(top), climb.score(top));
            });
      }
      Peak pick = Collections.max(peaks.values(), Comparator.comparingDouble(Peak::score));
      if (pick.score() <= 0) {
        return;
      }
      plan.put(pick.view(), pick.rows());
      peaks.remove(pick.view().cube());
      task.advance(1);
    }
  }

  private void polish(double share) {
    Map<Cuboid, Long> plan = Selector.BEST.select(goal, kept());
    for (Cuboid view :
        plan.keySet().stream()
            .filter(view -> !goal.pinned().contains(view))
            .limit(picks)
            .toList()) {
      Frontier cube = cubes.get(view.cube());
      plan.remove(view);
      double[] costs = goal.queryCosts(plan);
      new Climb(goal, cube, costs, goal.budget(), share).from(view);
      // With a vast handicap, the climb seeks the most benefit in the room that is left.
      Cuboid better =
          new Climb(goal, cube, costs, goal.budget() - goal.space(plan), 1e6 * share).from(view);
      plan.put(better, cube.rows(better));
      task.advance(1);
    }
  }

  private Map<Cuboid, Long> kept() {
    Map<Cuboid, Long> kept = new HashMap<>();
    cubes.forEach(cube -> cube.kept().forEach(view -> kept.put(view, cube.rows(view))));
    return kept;
  }
}
