package dev.viewsmith.advisor.selection;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A search in one cube against one state of a plan: add a level, take in a costly query, drop a
 * level or swap one, while benefit / (space + handicap) rises.
 */
final class Climb {
  /** Sizing is the slow part, so only this many moves of each kind are sized, by their reach. */
  private static final int MOVES_SIZED = 16;

  private static final int COSTLY_QUERIES = 200;

  /** The runners-up of each step that are kept, in case the guesses are wrong. */
  private static final int KEPT_PER_STEP = 4;

  private final Goal goal;
  private final List<Query> queries;
  private final Frontier cube;
  private final double[] costs;
  private final long room;
  private final double handicap;
  private final List<Query> costly;

  /** Takes what each query costs now, and the space that is left. */
  Climb(Goal goal, Frontier cube, double[] costs, long room, double handicap) {
    this.goal = goal;
    this.cube = cube;
    this.costs = costs;
    this.room = room;
    this.handicap = handicap;
    queries = goal.workload().queries();
    costly =
        top(
                IntStream.range(0, costs.length)
                    .filter(query -> queries.get(query).cube() == cube.position())
                    .boxed()
                    .toList(),
                query -> queries.get(query).weight() * costs[query],
                COSTLY_QUERIES)
            .stream()
            .map(queries::get)
            .toList();
  }

  Cuboid fromBestKnown() {
    return from(
        top(cube.kept(), this::score, 1).stream().findFirst().orElse(cube.cuboid(View.TOTAL)));
  }

  /** Returns the view that the climb ends at. The cube keeps the best views on the way. */
  Cuboid from(Cuboid start) {
    Cuboid view = start;
    while (cube.isOpen()) {
      List<View> moves = moves(view);
      cube.size(moves);
      List<Cuboid> best =
          top(moves.stream().map(cube::cuboid).toList(), this::score, KEPT_PER_STEP);
      best.forEach(cube::keep);
      if (best.isEmpty() || score(best.get(0)) <= score(view)) {
        break;
      }
      view = best.get(0);
    }
    return view;
  }

  double score(Cuboid view) {
    long rows = cube.rows(view);
    long space = goal.space(view, rows);
    return space > room || goal.excluded().contains(view)
        ? 0
        : benefit(view, rows) / ((double) space + handicap);
  }

  private double benefit(Cuboid view, long rows) {
    double benefit = 0;
    for (int position : goal.workload().answeredBy(view)) {
      Query query = queries.get(position);
      benefit +=
          query.weight() * Math.max(0, costs[position] - goal.costs().onView(query, view, rows));
    }
    return benefit - goal.costs().opening(view, rows);
  }

  private List<View> moves(Cuboid from) {
    Levels levels = cube.levels();
    View view = from.view();
    long rows = cube.rows(from);
    ToDoubleFunction<View> reach = move -> benefit(cube.cuboid(move), rows);
    List<View> smaller =
        Arrays.stream(levels.leading(view).levels())
            .mapToObj(level -> view.minus(View.of(level)))
            .toList();
    List<View> larger =
        top(
            Arrays.stream(levels.finest().minus(view).levels())
                .mapToObj(levels::closure)
                .map(view::union)
                .toList(),
            reach,
            3 * MOVES_SIZED);
    cube.size(larger);
    // A swap is judged by its reach, over how much its new level enlarged this view.
    Map<View, Double> swaps = new LinkedHashMap<>();
    for (View grown : larger) {
      View added = levels.close(grown.minus(view));
      double growth = Math.sqrt((double) cube.rows(cube.cuboid(grown)));
      for (View shrunk : smaller) {
        View swap = shrunk.union(added);
        swaps.put(swap, reach.applyAsDouble(swap) / growth);
      }
    }
    List<View> unions =
        costly.stream()
            .filter(query -> query.optionIn(from).isEmpty())
            .flatMap(query -> query.options().stream())
            .map(view::union)
            .distinct()
            .toList();
    return Stream.of(
            larger,
            smaller,
            top(swaps.keySet(), swaps::get, 2 * MOVES_SIZED),
            top(unions, reach, MOVES_SIZED))
        .flatMap(List::stream)
        .distinct()
        .toList();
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
