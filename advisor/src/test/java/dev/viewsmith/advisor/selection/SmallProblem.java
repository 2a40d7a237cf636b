package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.CostModel;
import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random lattices that are small enough to search exhaustively. */
record SmallProblem(Goal goal, Map<Cuboid, Long> rows) {
  private static final Dimension A = Dimension.ofColumns("a", "a0", "a1");
  private static final Dimension B = Dimension.ofColumns("b", "b");
  private static final Dimension C = Dimension.ofColumns("c", "c");

  /** Costs that differ by query and by view and are not whole, with a price for each view. */
  private record UnevenCost(RowCost rows) implements CostModel {
    @Override
    public double onFacts(Query query) {
      return rows.onFacts(query) * (1 + 0.37 * query.options().get(0).size());
    }

    @Override
    public double onView(Query query, Cuboid view, long size) {
      return (double) size * (0.21 + 0.13 * Math.floorMod(query.options().hashCode(), 7))
          + 1.5 * view.view().size();
    }

    @Override
    public double opening(Cuboid view, long size) {
      return 40.25 + 0.6 * (double) size;
    }

    @Override
    public boolean mayPay(Cuboid view, long size) {
      return true;
    }
  }

  /** Returns one cube of 12 views. */
  static SmallProblem random(long seed) {
    Random random = new Random(seed);
    Map<Cuboid, Long> rows = sizes(0, List.of(A, B, C), 1000, random);
    JointWorkload workload =
        new JointWorkload(
            1,
            rows.keySet().stream()
                .map(view -> new Query(0, List.of(view.view()), random.nextInt(4)))
                .toList());
    return new SmallProblem(
        new Goal(
            workload,
            new RowCost(List.of(1000L)),
            random.nextInt(1200),
            (view, groups) -> groups,
            1 + random.nextInt(12),
            Set.of(),
            Set.of()),
        rows);
  }

  /**
   * Returns three cubes of different sizes and widths with 13 views in all. Some queries have two
   * options, and some views are pinned or excluded.
   */
  static SmallProblem ofThreeCubes(long seed) {
    Random random = new Random(seed);
    List<List<Dimension>> cubes = List.of(List.of(A, B), List.of(B, C), List.of(A));
    List<Long> factRows = random.longs(cubes.size(), 20, 1500).boxed().toList();
    Map<Cuboid, Long> rows = new TreeMap<>();
    List<Query> queries = new ArrayList<>();
    for (int cube = 0; cube < cubes.size(); cube++) {
      Map<Cuboid, Long> own = sizes(cube, cubes.get(cube), factRows.get(cube), random);
      rows.putAll(own);
      List<View> views = own.keySet().stream().map(Cuboid::view).toList();
      for (View view : views) {
        View other = random.nextBoolean() ? view : views.get(random.nextInt(views.size()));
        queries.add(new Query(cube, Stream.of(view, other).distinct().toList(), random.nextInt(4)));
      }
    }
    Cuboid total = new Cuboid(random.nextInt(cubes.size()), View.TOTAL);
    Set<Cuboid> pinned = random.nextInt(4) == 0 ? Set.of(total) : Set.of();
    Set<Cuboid> excluded =
        rows.keySet().stream()
            .filter(view -> !view.equals(total) && random.nextInt(10) == 0)
            .collect(Collectors.toSet());
    return new SmallProblem(
        new Goal(
            new JointWorkload(cubes.size(), queries),
            new RowCost(factRows),
            30 + random.nextInt(500),
            (view, groups) -> groups * (1 + view.cube()),
            1 + random.nextInt(8),
            pinned,
            excluded),
        rows);
  }

  private static Map<Cuboid, Long> sizes(
      int cube, List<Dimension> dimensions, long factRows, Random random) {
    Map<Cuboid, Long> rows = new TreeMap<>();
    for (View view : Lattice.list(new Levels(dimensions))) {
      long least =
          rows.entrySet().stream()
              .filter(other -> view.answers(other.getKey().view()))
              .mapToLong(Map.Entry::getValue)
              .max()
              .orElse(0);
      rows.put(
          new Cuboid(cube, view),
          Math.min(factRows, 1 + least + random.nextInt(3 * (int) least + 10)));
    }
    return rows;
  }

  SmallProblem withUnevenCosts() {
    return new SmallProblem(
        new Goal(
            goal.workload(),
            new UnevenCost((RowCost) goal.costs()),
            goal.budget(),
            goal.measure(),
            goal.maxViews(),
            goal.pinned(),
            goal.excluded()),
        rows);
  }

  boolean fits(Map<Cuboid, Long> plan) {
    return goal.space(plan) <= goal.budget()
        && plan.size() <= goal.maxViews()
        && plan.keySet().containsAll(goal.pinned())
        && Collections.disjoint(plan.keySet(), goal.excluded());
  }

  /** Prices a plan by the definition, with none of the selectors' indexes. */
  double cost(Map<Cuboid, Long> plan) {
    double cost =
        plan.entrySet().stream()
            .mapToDouble(view -> goal.costs().opening(view.getKey(), view.getValue()))
            .sum();
    for (Query query : goal.workload().queries()) {
      double least = goal.costs().onFacts(query);
      for (Map.Entry<Cuboid, Long> view : plan.entrySet()) {
        if (view.getKey().cube() == query.cube()
            && query.options().stream().anyMatch(view.getKey().view()::answers)) {
          least = Math.min(least, goal.costs().onView(query, view.getKey(), view.getValue()));
        }
      }
      cost += query.weight() * least;
    }
    return cost;
  }

  double leastCost() {
    List<Cuboid> views = List.copyOf(rows.keySet());
    return IntStream.range(0, 1 << views.size())
        .filter(set -> Integer.bitCount(set) <= goal.maxViews())
        .mapToObj(
            set ->
                IntStream.range(0, views.size())
                    .filter(i -> (set >> i & 1) == 1)
                    .mapToObj(views::get)
                    .collect(Collectors.toMap(view -> view, rows::get)))
        .filter(this::fits)
        .mapToDouble(this::cost)
        .min()
        .orElseThrow();
  }
}
