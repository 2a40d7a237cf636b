package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.lattice.api.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A design, with how good it is and what other budgets would buy. */
public record Advice(Design design, Appraisal cost, List<Curve.Point> curve) {
  /** Describes a choice. The plans at other budgets need not include its own. */
  static Advice of(
      SearchSpace space, Limits limits, Selector.Choice choice, List<Curve.Point> others) {
    return of(
        new Design(space, limits, PlannedView.all(space, space.goal(limits), choice.views()), null),
        choice.bound(),
        others);
  }

  private static Advice of(Design design, double bound, List<Curve.Point> others) {
    Goal goal = design.goal();
    Appraisal cost = Appraisal.of(design, bound);
    return new Advice(
        design,
        cost,
        Curve.through(
            new Curve.Point(
                goal.budget(),
                goal.space(design.chosen()),
                cost.after(),
                cost.candidateBound(),
                false),
            others,
            cost.before()));
  }

  public Advice with(@Nullable CubeSummary summary) {
    return new Advice(
        new Design(design.space(), design.limits(), design.views(), summary), cost, curve);
  }

  /** Chooses again from the same sizes. */
  public Advice replan(Limits limits) {
    SearchSpace space = design.space();
    space.checkPins(limits);
    return of(
            space,
            limits,
            limits.selector().choose(space.goal(limits), space.rows()),
            limits.differOnlyInSpace(design.limits())
                ? curve
                : Curve.outlooks(space, limits, Progress.NONE))
        .with(design.summary());
  }

  /** Returns one cube's views, with their own bound and curve. */
  public Advice share(int cube) {
    Design share = design.share(cube);
    return of(
        share,
        Bounds.among(share.goal(), share.space().rows(), share.chosen()).bound(),
        Curve.outlooks(share.space(), share.limits(), Progress.NONE));
  }
}
