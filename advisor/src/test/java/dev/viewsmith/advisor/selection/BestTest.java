package dev.viewsmith.advisor.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BestTest {
  @Property(tries = 150, seed = "1")
  void bestIsWithinOnePercentOfExhaustiveSearchAndItsBoundIsTrue(@ForAll long seed) {
    SmallProblem small = SmallProblem.random(seed);
    Goal goal = small.goal();
    Map<Cuboid, Long> plan = Selector.BEST.select(goal, small.rows());
    double least = small.leastCost();
    assertTrue(small.fits(plan));
    assertTrue(goal.cost(plan) <= goal.cost(Selector.HRU.select(goal, small.rows())));
    assertTrue(goal.cost(plan) <= 1.01 * least, goal.cost(plan) + " against " + least);
    assertTrue(Bounds.among(goal, small.rows(), plan).bound() <= least);
    assertTrue(Bounds.overAllViews(goal, small.rows()) <= least);
    assertEquals(plan, Selector.BEST.select(goal, small.rows()));
  }

  @Property(tries = 200, seed = "2")
  void aKnapsacksBoundIsNeverBelowItsOptimum(@ForAll long seed) {
    Random random = new Random(seed);
    double[] profits = random.doubles(10, -10, 100).toArray();
    long[] spaces = random.longs(10, 1, 50).toArray();
    int places = random.nextInt(8);
    double most =
        IntStream.range(0, 1 << 10)
            .filter(
                set ->
                    Integer.bitCount(set) <= places
                        && IntStream.range(0, 10).mapToLong(i -> (set >> i & 1) * spaces[i]).sum()
                            <= 90)
            .mapToDouble(
                set -> IntStream.range(0, 10).mapToDouble(i -> (set >> i & 1) * profits[i]).sum())
            .max()
            .orElseThrow();
    Knapsack.Packing packing =
        Knapsack.pack(profits, spaces, 90, places, 0, random.nextInt(3) * 20);
    assertEquals(most, packing.bound(), 1e-6);
    assertEquals(
        most, Arrays.stream(packing.items()).mapToDouble(item -> profits[item]).sum(), 1e-6);
  }

  @Test
  void growthComesNearTheWholeLatticeWithoutListingIt() {
    Levels levels =
        new Levels(
            IntStream.range(0, 15).mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i)).toList());
    Function<Cuboid, Long> size =
        view ->
            Math.min(
                100_000,
                Arrays.stream(view.view().levels())
                    .mapToLong(level -> 2 + level % 4)
                    .reduce(1, (a, b) -> a * b));
    List<View> queries = Lattice.list(levels).stream().filter(view -> view.size() <= 3).toList();
    Goal goal =
        new Goal(
            JointWorkload.uniform(queries),
            new RowCost(List.of(100_000L)),
            10_000,
            (view, groups) -> groups,
            8,
            Set.of(),
            Set.of());
    Function<List<Cuboid>, Map<Cuboid, Long>> sizes =
        views -> views.stream().collect(Collectors.toMap(view -> view, size));
    ToDoubleFunction<List<Cuboid>> cost =
        views -> goal.cost(Selector.BEST.select(goal, sizes.apply(views)));
    List<Cuboid> grown =
        Growth.grow(List.of(levels), goal, goal.workload().options(), sizes, Progress.NONE);
    List<Cuboid> all =
        LongStream.range(0, 1 << 15)
            .mapToObj(
                set -> new Cuboid(0, View.of(BitSet.valueOf(new long[] {set}).stream().toArray())))
            .toList();
    double before = goal.cost(Map.of());
    assertTrue(
        grown.size() < 2000
            && before - cost.applyAsDouble(grown) >= 0.95 * (before - cost.applyAsDouble(all)));
  }
}
