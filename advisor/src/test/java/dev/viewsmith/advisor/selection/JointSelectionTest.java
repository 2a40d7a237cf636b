package dev.viewsmith.advisor.selection;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class JointSelectionTest {
  @Property(tries = 80, seed = "1")
  void oneSelectionIsNearTheOptimumOverAllCubesAndOneBoundHolds(@ForAll long seed) {
    checkAgainstExhaustiveSearch(SmallProblem.ofThreeCubes(seed));
  }

  @Property(tries = 80, seed = "2")
  void theSameHoldsWhereCostsDifferByQueryAndViewsHaveAPrice(@ForAll long seed) {
    checkAgainstExhaustiveSearch(SmallProblem.ofThreeCubes(seed).withUnevenCosts());
  }

  private static void checkAgainstExhaustiveSearch(SmallProblem small) {
    Goal goal = small.goal();
    double least = small.leastCost();
    Selector.Choice best = Selector.BEST.choose(goal, small.rows());
    Selector.Choice greedy = Selector.HRU.choose(goal, small.rows());
    double cost = small.cost(best.views());
    assertTrue(small.fits(best.views()) && small.fits(greedy.views()));
    assertEquals(cost, goal.cost(best.views()), 1e-6);
    assertTrue(cost <= small.cost(greedy.views()) + 1e-6);
    assertTrue(cost <= 1.01 * least, cost + " against " + least);
    assertTrue(best.bound() <= least && greedy.bound() <= least, best.bound() + " above " + least);
    assertTrue(Bounds.overAllViews(goal, small.rows()) <= least + 1e-6);
  }

  @Property(tries = 40, seed = "3")
  void theBoundIsSeldomFarBelowTheOptimum(@ForAll long seed) {
    SmallProblem small = SmallProblem.ofThreeCubes(seed);
    double before = small.cost(Map.of());
    double gap = small.leastCost() - Selector.BEST.choose(small.goal(), small.rows()).bound();
    assertTrue(gap <= 0.05 * before, gap + " of " + before);
  }

  @Property(tries = 40, seed = "4")
  void aViewsCoreAnswersTheSameQueries(@ForAll long seed) {
    SmallProblem small = SmallProblem.ofThreeCubes(seed);
    JointWorkload some =
        new JointWorkload(
            3,
            small.goal().workload().queries().stream()
                .filter(query -> query.weight() > 1)
                .toList());
    for (Cuboid view : small.rows().keySet()) {
      assertTrue(view.answers(some.core(view)));
      assertArrayEquals(some.answeredBy(view), some.answeredBy(some.core(view)));
    }
  }

  @Test
  void growthGivesTheBudgetToTheCubesThatGainFromIt() {
    Levels levels =
        new Levels(
            IntStream.range(0, 100).mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i)).toList());
    // In each cube the queries fall into three families, and one view of five levels serves a
    // family.
    List<Query> queries = new ArrayList<>();
    Set<Cuboid> families = new HashSet<>();
    for (int cube = 0; cube < 7; cube++) {
      for (int first = cube; first < 90; first += 30) {
        for (int level = first + 1; level < first + 5; level++) {
          queries.add(new Query(cube, List.of(View.of(first, level)), 1));
        }
        families.add(new Cuboid(cube, View.of(IntStream.range(first, first + 5).toArray())));
      }
    }
    List<Long> factRows = LongStream.range(0, 7).map(cube -> 100_000 * (1 + cube)).boxed().toList();
    JointWorkload workload = new JointWorkload(7, queries);
    Goal goal =
        new Goal(
            workload,
            new RowCost(factRows),
            9 * 250,
            (view, groups) -> groups,
            9,
            Set.of(),
            Set.of());
    Function<List<Cuboid>, Map<Cuboid, Long>> sizes =
        views ->
            views.stream()
                .collect(
                    Collectors.toMap(
                        view -> view,
                        view -> (long) Math.min(100_000, Math.pow(3, view.view().size()))));
    List<Cuboid> grown =
        Growth.grow(Collections.nCopies(7, levels), goal, workload.options(), sizes, Progress.NONE);
    families.removeIf(view -> view.cube() < 4);
    assertEquals(families, Selector.BEST.select(goal, sizes.apply(grown)).keySet());
  }
}
