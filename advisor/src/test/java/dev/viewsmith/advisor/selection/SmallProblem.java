package dev.viewsmith.advisor.selection;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A random lattice that is small enough to search exhaustively. */
record SmallProblem(Goal goal, Map<View, Long> rows) {
  static SmallProblem random(long seed) {
    Random random = new Random(seed);
    Levels levels =
        new Levels(
            List.of(
                Dimension.ofColumns("a", "a0", "a1"),
                Dimension.ofColumns("b", "b"),
                Dimension.ofColumns("c", "c")));
    Map<View, Long> rows = new TreeMap<>();
    for (View view : Lattice.list(levels)) {
      long least =
          rows.entrySet().stream()
              .filter(other -> view.answers(other.getKey()))
              .mapToLong(Map.Entry::getValue)
              .max()
              .orElse(0);
      rows.put(view, Math.min(1000, 1 + least + random.nextInt(3 * (int) least + 10)));
    }
    Workload workload =
        new Workload(
            rows.keySet().stream()
                .map(view -> new Workload.Query(view, random.nextInt(4)))
                .toList());
    return new SmallProblem(
        new Goal(
            workload,
            1000,
            random.nextInt(1200),
            view -> 1,
            1 + random.nextInt(12),
            Set.of(),
            Set.of()),
        rows);
  }

  boolean fits(Map<View, Long> plan) {
    return goal.space(plan) <= goal.budget() && plan.size() <= goal.maxViews();
  }

  double leastCost() {
    List<View> views = List.copyOf(rows.keySet());
    return IntStream.range(0, 1 << views.size())
        .mapToObj(
            set ->
                IntStream.range(0, views.size())
                    .filter(i -> (set >> i & 1) == 1)
                    .mapToObj(views::get)
                    .collect(Collectors.toMap(view -> view, rows::get)))
        .filter(this::fits)
        .mapToDouble(goal::cost)
        .min()
        .orElseThrow();
  }
}
