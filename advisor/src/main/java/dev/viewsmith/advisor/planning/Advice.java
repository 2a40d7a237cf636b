package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.summary.CubeSummary;
import dev.viewsmith.lattice.api.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A design, with how good it is and what other budgets would buy.
 *
 * @param rows that in the rows that the log reads
 * @param time that in microseconds, if time is what it lowers
 */
public record Advice(Design design, Verdict rows, @Nullable Verdict time) {
  /** What a design costs under one model, and what other budgets would. */
  public record Verdict(Appraisal cost, List<Curve.Point> curve) {
    private static Verdict of(Design design, Goal goal, double bound, List<Curve.Point> others) {
      Appraisal cost = Appraisal.of(design, goal, bound);
      return new Verdict(
          cost,
          Curve.through(
              new Curve.Point(
                  goal.budget(),
                  design.goal().space(design.chosen()),
                  cost.after(),
                  cost.candidateBound(),
                  false),
              others,
              cost.before()));
    }
  }

  /** Describes a choice of views, given a bound on what the limits ask to be lowered. */
  static Advice of(SearchSpace space, Limits limits, Selector.Choice choice, Progress progress) {
    return of(
        new Design(space, limits, PlannedView.all(space, limits, choice.views()), null),
        choice.bound(),
        null,
        progress);
  }

  /** Takes earlier advice whose curves still hold, if there is any. */
  private static Advice of(
      Design design, double bound, @Nullable Advice earlier, Progress progress) {
    SearchSpace space = design.space();
    Goal rowGoal = space.rowGoal(design.limits());
    boolean timed = design.limits().objective().time();
    return new Advice(
        design,
        Verdict.of(
            design,
            rowGoal,
            timed ? Bounds.among(rowGoal, space.rows(), design.chosen()).bound() : bound,
            earlier != null ? earlier.rows.curve : Curve.outlooks(space, rowGoal, progress)),
        !timed
            ? null
            : Verdict.of(
                design,
                design.goal(),
                bound,
                earlier != null && earlier.time != null
                    ? earlier.time.curve
                    : Curve.outlooks(space, design.goal(), progress)));
  }

  public Advice with(@Nullable CubeSummary summary) {
    return new Advice(
        new Design(design.space(), design.limits(), design.views(), summary), rows, time);
  }

  /** Chooses again from the same sizes. */
  public Advice replan(Limits limits) {
    Fitting.Chosen chosen =
        new Fitting(limits, null, Progress.NONE)
            .fit(
                design.space(),
                space -> {
                  space.checkPins(limits);
                  return new Fitting.Chosen(space, Review.estimated(space, limits));
                });
    SearchSpace space = chosen.space();
    Selector.Choice choice = chosen.choice();
    return of(
        new Design(
            space,
            limits.among(choice.views().keySet()),
            PlannedView.all(space, limits, choice.views()),
            design.summary()),
        choice.bound(),
        limits.differOnlyInSpace(design.limits()) ? this : null,
        Progress.NONE);
  }

  /** Returns one cube's views, with their own bound and curve. */
  public Advice share(int cube) {
    Design share = design.share(cube);
    return of(
        share,
        Bounds.among(share.goal(), share.space().rows(), share.chosen()).bound(),
        null,
        Progress.NONE);
  }
}
