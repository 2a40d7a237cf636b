package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A goal and some sized views, as arrays. The pinned views are taken as built: what is left is to
 * choose among the other views that could help, within the space and the places that remain.
 */
public final class Problem {
  final List<View> views = new ArrayList<>();
  final double[] rows;
  final long[] space;
  final int[][] answers;
  final double[] weights;

  /** The rows that each query reads with the pinned views alone. */
  final double[] start;

  final long room;
  final int places;

  private final Map<View, Long> pinned;

  /** Takes the rows of the candidates, among which are the pinned views. */
  public Problem(Goal goal, Map<View, Long> candidates) {
    pinned = new TreeMap<>();
    Workload workload = goal.workload();
    weights = IntStream.range(0, workload.size()).mapToDouble(workload::weight).toArray();
    start = new double[weights.length];
    Arrays.fill(start, (double) goal.factRows());
    for (View view : goal.pinned()) {
      long size = requireNonNull(candidates.get(view));
      pinned.put(view, size);
      for (int query : workload.answeredBy(view)) {
        start[query] = Math.min(start[query], (double) size);
      }
    }
    room = Math.max(0, goal.budget() - goal.space(pinned));
    places = goal.maxViews() - pinned.size();
    candidates.forEach(
        (view, size) -> {
          if (size < goal.factRows()
              && goal.space(view, size) <= room
              && !pinned.containsKey(view)
              && !goal.excluded().contains(view)) {
            views.add(view);
          }
        });
    Collections.sort(views);
    rows = views.stream().mapToDouble(candidates::get).toArray();
    space =
        views.stream()
            .mapToLong(view -> goal.space(view, requireNonNull(candidates.get(view))))
            .toArray();
    answers = views.stream().map(workload::answeredBy).toArray(int[][]::new);
  }

  private Problem(Problem whole, int[] some) {
    Arrays.stream(some).mapToObj(whole.views::get).forEach(views::add);
    rows = Arrays.stream(some).mapToDouble(view -> whole.rows[view]).toArray();
    space = Arrays.stream(some).mapToLong(view -> whole.space[view]).toArray();
    answers = Arrays.stream(some).mapToObj(view -> whole.answers[view]).toArray(int[][]::new);
    weights = whole.weights;
    start = whole.start;
    room = whole.room;
    places = whole.places;
    pinned = whole.pinned;
  }

  Problem narrowedTo(int[] some) {
    return new Problem(this, some);
  }

  /** Returns the positions of those of a plan's views that are open to choice here. */
  int[] positions(Set<View> plan) {
    return plan.stream()
        .mapToInt(view -> Collections.binarySearch(views, view))
        .filter(position -> position >= 0)
        .sorted()
        .toArray();
  }

  /** Returns how many pairs of a view and a query that it answers there are. */
  long pairs() {
    return Arrays.stream(answers).mapToLong(queries -> queries.length).sum();
  }

  int size() {
    return rows.length;
  }

  /** Returns the weighted rows that a view saves where the queries now read {@code read}. */
  double benefit(int view, double[] read) {
    double size = rows[view];
    double benefit = 0;
    for (int query : answers[view]) {
      // The sum of a number and its absolute value needs no branch.
      double saved = read[query] - size;
      benefit += weights[query] * (saved + Math.abs(saved));
    }
    return benefit / 2;
  }

  void build(int view, double[] read) {
    double size = rows[view];
    for (int query : answers[view]) {
      if (size < read[query]) {
        read[query] = size;
      }
    }
  }

  double[] read(int[] chosen) {
    double[] read = start.clone();
    for (int view : chosen) {
      build(view, read);
    }
    return read;
  }

  double cost(double[] read) {
    double cost = 0;
    for (int query = 0; query < read.length; query++) {
      cost += weights[query] * read[query];
    }
    return cost;
  }

  double cost(int[] chosen) {
    return cost(read(chosen));
  }

  long space(int[] chosen) {
    long total = 0;
    for (int view : chosen) {
      total += space[view];
    }
    return total;
  }

  /** Returns the rows of the pinned views and then of the chosen ones, in order. */
  Map<View, Long> plan(int[] chosen) {
    Map<View, Long> plan = new LinkedHashMap<>(pinned);
    for (int view : chosen) {
      plan.put(views.get(view), (long) rows[view]);
    }
    return plan;
  }
}
