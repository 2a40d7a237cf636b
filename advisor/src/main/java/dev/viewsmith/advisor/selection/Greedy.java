package dev.viewsmith.advisor.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The space-limited greedy of Harinarayan, Rajaraman and Ullman (1996): take the view with the most
 * benefit per unit of space, again and again, skipping views that do not fit. Benefits only fall,
 * so they are evaluated lazily from a heap. Ties go to the coarser view.
 */
final class Greedy {
  /** The handicaps tried run from the budget over this number up to the budget, in steps of 4. */
  private static final int HANDICAP_RANGE = 4096;

  private Greedy() {}

  private record Entry(int view, double score, int picks) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return score != other.score
          ? Double.compare(other.score, score)
          : Integer.compare(view, other.view);
    }
  }

  /**
   * Returns the plain greedy's views. It spends its first picks on tiny views, so where it would
   * pass the limit on views, each view's space is given a handicap and the cheapest plan is kept.
   */
  static int[] select(Problem problem) {
    double[] benefits = benefits(problem, problem.start);
    int[] plain =
        fill(
            problem,
            new int[0],
            benefits,
            0,
            (int) Math.min(Integer.MAX_VALUE, problem.places + 1L));
    if (plain.length <= problem.places) {
      return plain;
    }
    int[] best = Arrays.copyOf(plain, problem.places);
    for (int divisor = HANDICAP_RANGE; divisor >= 1; divisor /= 4) {
      int[] plan =
          fill(problem, new int[0], benefits, (double) problem.room / divisor, problem.places);
      if (problem.cost(plan) < problem.cost(best)) {
        best = plan;
      }
    }
    return best;
  }

  static double[] benefits(Problem problem, double[] now) {
    double[] benefits = new double[problem.size()];
    for (int view = 0; view < benefits.length; view++) {
      benefits[view] = problem.benefit(view, now);
    }
    return benefits;
  }

  /**
   * Adds views to some that are chosen, by benefit / (space + handicap).
   *
   * @param bounds for each view, at least its benefit; 0 leaves the view out
   */
  static int[] fill(Problem problem, int[] chosen, double[] bounds, double handicap, int places) {
    double[] now = problem.queryCosts(chosen);
    long room = problem.room - problem.space(chosen);
    List<Entry> entries = new ArrayList<>();
    for (int view = 0; view < bounds.length; view++) {
      if (bounds[view] > 0 && problem.space[view] <= room) {
        entries.add(new Entry(view, bounds[view] / ((double) problem.space[view] + handicap), -1));
      }
    }
    PriorityQueue<Entry> heap = new PriorityQueue<>(entries);
    int[] plan = Arrays.copyOf(chosen, chosen.length + Math.min(places, entries.size()));
    int picks = chosen.length;
    while (picks < places && !heap.isEmpty()) {
      Entry top = heap.remove();
      int view = top.view();
      if (problem.space[view] > room) {
        continue;
      }
      if (top.picks() == picks) {
        plan[picks++] = view;
        room -= problem.space[view];
        problem.build(view, now);
      } else {
        double benefit = problem.benefit(view, now);
        if (benefit > 0) {
          heap.add(new Entry(view, benefit / ((double) problem.space[view] + handicap), picks));
        }
      }
    }
    return Arrays.copyOf(plan, picks);
  }
}
