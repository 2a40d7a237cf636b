package dev.viewsmith.advisor.selection;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.lattice.View;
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

  private final Sizer sizer;
  private final Sizer.Settings settings;
  private final Goal goal;
  private final Progress progress;
  private final Map<View, Size> sizes;
  private final Map<View, Long> guesses = new HashMap<>();

  /** Starts from an estimator's size for each candidate. */
  public Confirmation(
      Sizer sizer,
      Sizer.Settings settings,
      Goal goal,
      Map<View, Size> estimates,
      Progress progress) {
    this.sizer = sizer;
    this.settings = settings;
    this.goal = goal;
    this.progress = progress;
    this.sizes = new LinkedHashMap<>(estimates);
  }

  /** Returns the chosen views with their exact rows. */
  public Map<View, Long> confirm(Selector selector) {
    sketchShortlist();
    Map<View, Long> plan = Map.of();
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
  public Map<View, Size> sizes() {
    Map<View, Size> known = new LinkedHashMap<>();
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
    List<View> sampled =
        sizes.keySet().stream().filter(view -> basis(view) == Basis.SAMPLED).toList();
    if (sampled.isEmpty()) {
      return;
    }
    List<SampleProfile> profiles = sizer.profiles(sampled, settings, progress);
    Map<View, Long> likely = rows(Basis.SAMPLED);
    Map<View, Long> low = rows(Basis.SAMPLED);
    for (int i = 0; i < sampled.size(); i++) {
      long guess = profiles.get(i).size(Estimators.GAMMA_POISSON.formula()).rows();
      guesses.put(sampled.get(i), guess);
      likely.put(sampled.get(i), guess);
      low.put(sampled.get(i), profiles.get(i).size(SampleProfile::lowGuess).rows());
    }
    List<Map<View, Long>> guessed = List.of(rows(Basis.SAMPLED), likely, low);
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
  private Map<View, Long> hopefulRows() {
    Map<View, Long> measured = rows(Basis.SKETCHED);
    Map<View, Long> hopeful = rows(Basis.SAMPLED);
    guesses.forEach(
        (view, guess) -> {
          if (!measured.containsKey(view)) {
            long rows = Math.min(guess, requireNonNull(hopeful.get(view)));
            for (Map.Entry<View, Long> other : measured.entrySet()) {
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

  private Map<View, Long> settle(Selector selector, Set<View> rival) {
    for (int round = 0; ; round++) {
      Map<View, Long> plan =
          selector.select(goal, rows(round < MOST_COUNTS ? Basis.SKETCHED : Basis.EXACT), rival);
      if (!measure(Estimators.EXACT, plan.keySet(), Basis.EXACT)) {
        return plan;
      }
    }
  }

  private boolean sketch(Collection<View> views) {
    return measure(Estimators.PCSA, views, Basis.SKETCHED);
  }

  /**
   * Measures those of the views that rest on less than a basis, and returns whether there were any.
   */
  private boolean measure(Estimator estimator, Collection<View> views, Basis basis) {
    Task.checkCancelled(progress);
    List<View> weaker =
        views.stream().filter(view -> basis(view).compareTo(basis) < 0).distinct().toList();
    if (weaker.isEmpty()) {
      return false;
    }
    List<Size> measured = sizer.sizes(estimator, weaker, settings, progress);
    for (int i = 0; i < weaker.size(); i++) {
      sizes.put(weaker.get(i), measured.get(i));
    }
    return true;
  }

  private Basis basis(View view) {
    return requireNonNull(sizes.get(view)).basis();
  }

  /** Returns the rows of the views that rest on at least this basis. */
  private Map<View, Long> rows(Basis least) {
    Map<View, Long> rows = new LinkedHashMap<>();
    sizes.forEach(
        (view, size) -> {
          if (size.basis().compareTo(least) >= 0) {
            rows.put(view, size.rows());
          }
        });
    return rows;
  }
}
