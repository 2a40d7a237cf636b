package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Query;
import dev.viewsmith.lattice.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Spends what is left of a budget on queries that the log has not shown yet. It adds levels to the
 * chosen views, one at a time, for as long as the logged queries hardly notice. It adds no view,
 * since that would save the log nothing.
 */
public final class Foresight {
  /** How much dearer all of that may make the plan. */
  public static final double TOLERANCE = 0.02;

  private static final int MOST_MOVES = 100;

  /**
   * What a move is taken to use up of the room and the tolerance at least, so that the larger of
   * two free gains comes first.
   */
  private static final double LEAST_USE = 0.01;

  private record Move(Cuboid from, Cuboid to, double score) {}

  private final Goal goal;
  private final JointWorkload expected;
  private final List<Levels> lattices;
  private final Set<Cuboid> fixed;
  private final Function<Collection<Cuboid>, Map<Cuboid, Long>> guess;
  private final Map<Cuboid, Long> guessed = new HashMap<>();

  /**
   * Takes the queries that are expected, and a way to estimate the rows of views.
   *
   * @param fixed the views that must stay as they are
   */
  public Foresight(
      Goal goal,
      JointWorkload expected,
      List<Levels> lattices,
      Set<Cuboid> fixed,
      Function<Collection<Cuboid>, Map<Cuboid, Long>> guess) {
    this.goal = goal;
    this.expected = expected;
    this.lattices = lattices;
    this.fixed = fixed;
    this.guess = guess;
  }

  /**
   * Returns a plan with wider views. By the rows that {@code count} gives, it fits its budget and
   * costs little more.
   */
  public Map<Cuboid, Long> widen(
      Map<Cuboid, Long> chosen, Function<Collection<Cuboid>, Map<Cuboid, Long>> count) {
    double most = (1 + TOLERANCE) * goal.cost(chosen);
    List<Map<Cuboid, Long>> plans = new ArrayList<>(List.of(chosen));
    while (plans.size() <= MOST_MOVES) {
      Optional<Map<Cuboid, Long>> next = step(plans.get(plans.size() - 1), most);
      if (next.isEmpty()) {
        break;
      }
      plans.add(next.get());
    }
    // Where the estimates were low, the last moves are taken back, twice as many each time.
    for (int last = plans.size() - 1, back = 1; last > 0; last -= back, back *= 2) {
      Map<Cuboid, Long> counted = new LinkedHashMap<>(plans.get(last));
      counted.replaceAll(chosen::getOrDefault);
      counted.putAll(
          count.apply(
              counted.keySet().stream().filter(view -> !chosen.containsKey(view)).toList()));
      if (goal.space(counted) <= goal.budget() && goal.cost(counted) <= most) {
        return counted;
      }
    }
    return chosen;
  }

  private Optional<Map<Cuboid, Long>> step(Map<Cuboid, Long> plan, double most) {
    Map<Cuboid, List<Cuboid>> wider = new LinkedHashMap<>();
    double[] foreseen = goal.withWorkload(expected).queryCosts(plan);
    plan.keySet().stream()
        .filter(view -> !fixed.contains(view))
        .forEach(
            view ->
                wider.put(
                    view,
                    wider(view)
                        .filter(
                            other ->
                                !plan.containsKey(other)
                                    && !goal.excluded().contains(other)
                                    && gain(other, requireNonNull(plan.get(view)), view, foreseen)
                                        > 0)
                        .toList()));
    guessed.putAll(
        guess.apply(
            Stream.concat(wider.keySet().stream(), wider.values().stream().flatMap(List::stream))
                .filter(view -> !guessed.containsKey(view))
                .distinct()
                .toList()));
    double[] logged = goal.queryCosts(plan);
    double room = (double) (goal.budget() - goal.space(plan));
    double slack = most - goal.cost(plan);
    List<Move> moves = new ArrayList<>();
    wider.forEach(
        (from, others) ->
            others.forEach(
                to -> {
                  long before = requireNonNull(plan.get(from));
                  long rows = rows(from, before, to);
                  double space = (double) (goal.space(to, rows) - goal.space(from, before));
                  double dearer = dearer(from, before, to, rows, logged);
                  if (space <= room && dearer <= slack && goal.costs().mayPay(to, rows)) {
                    moves.add(
                        new Move(
                            from,
                            to,
                            gain(to, rows, from, foreseen)
                                / (LEAST_USE
                                    + Math.max(0, space) / (room + 1)
                                    + Math.max(0, dearer) / slack)));
                  }
                }));
    return moves.stream()
        .filter(move -> move.score() > 0)
        .max(Comparator.comparingDouble(Move::score))
        .map(
            move -> {
              Map<Cuboid, Long> next = new LinkedHashMap<>(plan);
              next.put(
                  move.to(),
                  rows(move.from(), requireNonNull(next.remove(move.from())), move.to()));
              return next;
            });
  }

  private Stream<Cuboid> wider(Cuboid view) {
    Levels levels = lattices.get(view.cube());
    return Arrays.stream(levels.finest().minus(view.view()).levels())
        .mapToObj(level -> new Cuboid(view.cube(), view.view().union(levels.closure(level))));
  }

  /**
   * Two estimates from one sample err alike, so their ratio is applied to the rows that are known.
   */
  private long rows(Cuboid from, long before, Cuboid to) {
    return Math.max(
        before,
        Math.round(
            (double) before
                * (double) requireNonNull(guessed.get(to))
                / (double) Math.max(1, requireNonNull(guessed.get(from)))));
  }

  /** Returns what a view saves the expected queries that the one it grew from does not answer. */
  private double gain(Cuboid view, long rows, Cuboid from, double[] now) {
    double gain = 0;
    for (int position : expected.answeredBy(view)) {
      Query query = expected.queries().get(position);
      gain +=
          query.optionIn(from).isPresent()
              ? 0
              : query.weight()
                  * Math.max(0, now[position] - goal.costs().onView(query, view, rows));
    }
    return gain;
  }

  /** Returns at most how much more the logged queries and the view itself cost after a move. */
  private double dearer(Cuboid from, long before, Cuboid to, long rows, double[] now) {
    double more = goal.costs().opening(to, rows) - goal.costs().opening(from, before);
    for (int position : goal.workload().answeredBy(from)) {
      Query query = goal.workload().queries().get(position);
      more +=
          goal.costs().onView(query, from, before) > now[position]
              ? 0
              : query.weight() * (goal.costs().onView(query, to, rows) - now[position]);
    }
    return more;
  }
}
