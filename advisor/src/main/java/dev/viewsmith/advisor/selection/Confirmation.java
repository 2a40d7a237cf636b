package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Turns estimates into a plan whose rows are exact and that fits its budget.
 *
 * <p>Counting the chosen views is not enough, since a view that is overestimated is never chosen.
 * So the views that the greedy picks under several guesses are sketched in one scan, and the plan
 * is chosen among those. Its views are then counted, and it is chosen again until all of them are
 * exact.
 */
public final class Confirmation {
  /** Further scans, for views that look good only once their neighbours are measured. */
  private static final int MORE_SCANS = 2;

  /** After this many rounds of counting, only counted views are left to choose from. */
  private static final int MOST_COUNTS = 4;

  private final Sizers sizers;
  private final Goal goal;
  private final Progress progress;
  private final Map<Cuboid, Size> sizes;
  private final Map<Cuboid, Long> guesses = new HashMap<>();

  /** Starts from an estimator's size for each candidate. */
  public Confirmation(Sizers sizers, Goal goal, Map<Cuboid, Size> estimates, Progress progress) {
    this.sizers = sizers;
    this.goal = goal;
    this.progress = progress;
    this.sizes = new LinkedHashMap<>(estimates);
  }

  /** Returns the chosen views with their exact rows. */
  public Map<Cuboid, Long> confirm(Selector selector) {
    sketchShortlist();
    Map<Cuboid, Long> plan = Map.of();
    // The greedy's plan is confirmed first, so that a better selector has it to beat.
    for (Selector each : Stream.of(Selector.HRU, selector).distinct().toList()) {
      boolean measured = !guesses.isEmpty();
      for (int scan = 0; scan < MORE_SCANS && measured; scan++) {
        measured = sketch(each.select(goal, hopefulRows(), plan.keySet()).keySet());
      }
      plan = settle(each, plan.keySet());
    }
    return plan;
  }

  /** Returns every candidate's size, as well as it is now known. */
  public Map<Cuboid, Size> sizes() {
    Map<Cuboid, Size> known = new LinkedHashMap<>();
    hopefulRows()
        .forEach(
            (view, rows) -> {
              Size size = requireNonNull(sizes.get(view));
              known.put(
                  view,
                  new Size(
                      rows, Math.min(rows, size.low()), Math.max(rows, size.high()), size.basis()));
            });
    return known;
  }

  private void sketchShortlist() {
    List<Cuboid> sampled =
        sizes.keySet().stream().filter(view -> basis(view) == Basis.SAMPLED).toList();
    if (sampled.isEmpty()) {
      return;
    }

    Map<Cuboid, Long> likely = rows(Basis.SAMPLED);
    Map<Cuboid, Long> low = rows(Basis.SAMPLED);
    sizers
        .profiles(sampled)
        .forEach(
            (view, profile) -> {
              long guess = profile.size(Estimators.GAMMA_POISSON.formula()).rows();
              guesses.put(view, guess);
              likely.put(view, guess);
              low.put(view, profile.size(SampleProfile::lowGuess).rows());
            });
    List<Map<Cuboid, Long>> guessed = List.of(rows(Basis.SAMPLED), likely, low);
    List<Goal> goals =
        List.of(
            goal,
            goal.withLimits(Math.min(goal.budget(), Long.MAX_VALUE / 2) * 2, goal.maxViews()));
    sketch(
        Parallel.map(
                guessed.size() * goals.size(),
                i -> Selector.HRU.select(goals.get(i % 2), guessed.get(i / 2)))
            .stream()
            .flatMap(plan -> plan.keySet().stream())
            .toList());
  }

  /** Returns measured rows where there are any, and else a guess that the measured views allow. */
  private Map<Cuboid, Long> hopefulRows() {
    Map<Cuboid, Long> measured = rows(Basis.SKETCHED);
    Map<Cuboid, Long> hopeful = rows(Basis.SAMPLED);
    guesses.forEach(
        (view, guess) -> {
          if (!measured.containsKey(view)) {
            long rows = Math.min(guess, requireNonNull(hopeful.get(view)));
            for (Map.Entry<Cuboid, Long> other : measured.entrySet()) {
              if (view.answers(other.getKey())) {
                rows = Math.max(rows, other.getValue());
              } else if (other.getKey().answers(view)) {
                rows = Math.min(rows, other.getValue());
              }
            }
            hopeful.put(view, rows);
          }
        });
    return hopeful;
  }

  private Map<Cuboid, Long> settle(Selector selector, Set<Cuboid> rival) {
    for (int round = 0; ; round++) {
      Map<Cuboid, Long> plan =
          selector.select(goal, rows(round < MOST_COUNTS ? Basis.SKETCHED : Basis.EXACT), rival);
      if (!measure(Estimators.EXACT, plan.keySet(), Basis.EXACT)) {
        return plan;
      }
    }
  }

  private boolean sketch(Collection<Cuboid> views) {
    return measure(Estimators.PCSA, views, Basis.SKETCHED);
  }

  /**
   * Measures those of the views that rest on less than a basis, and returns whether there were any.
   */
  private boolean measure(Estimator estimator, Collection<Cuboid> views, Basis basis) {
    Task.checkCancelled(progress);
    List<Cuboid> weaker =
        views.stream().filter(view -> basis(view).compareTo(basis) < 0).distinct().toList();
    sizes.putAll(sizers.sizes(estimator, weaker));
    return !weaker.isEmpty();
  }

  private Basis basis(Cuboid view) {
    return requireNonNull(sizes.get(view)).basis();
  }

  /** Returns the rows of the views that rest on at least this basis. */
  private Map<Cuboid, Long> rows(Basis least) {
    Map<Cuboid, Long> rows = new LinkedHashMap<>();
    sizes.forEach(
        (view, size) -> {
          if (size.basis().compareTo(least) >= 0) {
            rows.put(view, size.rows());
          }
        });
    return rows;
  }
}
