package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.TimedLog;
import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Confirmation;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.selection.Sizers;
import dev.viewsmith.advisor.sizing.CubeProgress;
import dev.viewsmith.advisor.sizing.SizingMethod;
import dev.viewsmith.advisor.sizing.Survey;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.api.Progress;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes some cubes through sizing, and through one selection and confirmation for them all. */
public final class Planner {
  private final Survey survey;
  private final SizingMethod method;
  private final Progress progress;
  private final Sizers sizers;

  /** Settles how each cube is sized, which can take long where the sample is {@code auto}. */
  public Planner(Survey survey, SizingMethod method, Progress progress) {
    this.survey = survey;
    this.method = method;
    this.progress = progress;
    sizers =
        new Sizers(
            survey.cubes().stream()
                .map(
                    cube -> {
                      Progress own =
                          CubeProgress.of(progress, cube.star().cube(), survey.cubes().size());
                      return new Sizers.OfCube(cube.sizer(), method.settings(cube, own), own);
                    })
                .toList());
  }

  public Sizer.Settings settings(int cube) {
    return sizers.cubes().get(cube).settings();
  }

  /**
   * Chooses views. They are confirmed if that is wanted, and the sizes are not those of a state.
   */
  public Advice plan(Limits limits, @Nullable TimedLog log, boolean confirmationWanted) {
    boolean hasData = method.state() == null;
    SearchSpace unsized =
        SearchSpace.of(survey.cubes().stream().map(SizedCube::of).toList(), survey.workload(), log);
    Goal goal = unsized.goal(limits);
    Candidates candidates = new Candidates(survey, goal, sizers, progress);
    Map<Cuboid, Size> sizes =
        sizers.sizes(method.estimator(), hasData ? candidates.grown() : candidates.listed());
    boolean confirm = confirmationWanted && hasData;
    if (confirm) {
      sizes.putAll(sizers.sizes(Estimators.EXACT, goal.pinned()));
    }
    sizes.putAll(
        sizers.sizes(
            Estimators.EXACT, unsized.existing().keySet().stream().map(Cuboid::anew).toList()));
    Fitting.Chosen chosen =
        new Fitting(limits, confirm ? survey.cubes().get(0).meter() : null, progress)
            .fit(unsized.withSizes(sizes), known -> choose(known, limits, confirm));
    SearchSpace space =
        confirm && foresees(limits)
            ? new SpareAggregates(limits, chosen.choice().views()).addTo(chosen.space())
            : chosen.space();
    return Advice.of(
        space, limits.among(chosen.choice().views().keySet()), chosen.choice(), progress);
  }

  private Fitting.Chosen choose(SearchSpace space, Limits limits, boolean confirm) {
    space.checkPins(limits);
    if (!confirm) {
      return new Fitting.Chosen(space, Review.estimated(space, limits));
    }
    Map<Cuboid, Size> sizes = new LinkedHashMap<>();
    space.rows().keySet().forEach(view -> sizes.put(view, space.size(view)));
    Map<Cuboid, Long> confirmed =
        new Review(space, limits)
            .choose(
                asked -> {
                  Confirmation confirmation = new Confirmation(sizers, asked, sizes, progress);
                  Map<Cuboid, Long> views = confirmation.confirm(limits.selector());
                  sizes.putAll(confirmation.sizes());
                  return views;
                });
    Goal goal = space.goal(limits.among(confirmed.keySet()));
    if (foresees(limits)) {
      Set<Cuboid> fixed = new HashSet<>(goal.pinned());
      fixed.addAll(space.existing().keySet());
      confirmed = new Widening(space, goal, sizers).of(confirmed, fixed, sizes);
    }
    return new Fitting.Chosen(
        space.withSizes(sizes), Bounds.among(goal, Sizers.rows(sizes), confirmed));
  }

  private static boolean foresees(Limits limits) {
    return limits.objective().time() && limits.selector() == Selector.BEST;
  }
}
