package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Confirmation;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Growth;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Takes one request through sizing, selection and confirmation. */
record Planner(Subject subject, AdviceRequest request, Progress progress) {
  /**
   * Growing sizes tens of thousands of views, so it uses a small sample whatever the estimator
   * does.
   */
  private static final int GROWTH_SAMPLE_ROWS = 20_000;

  Plan plan() {
    Sizer.Settings settings = request.sizing.settings(subject, progress);
    Estimator estimator = request.sizing.estimator();
    boolean hasData = request.sizing.state().isEmpty();
    Demand demand = subject.demand();
    Board board =
        new Board(
            subject.star(),
            demand.lossy(),
            subject.storage(),
            demand.statements().stream().map(this::describe).toList(),
            subject.factRows(),
            demand.workload(),
            Map.of(),
            subject.rowBytes(),
            EstimatorUsed.of(estimator, settings),
            demand.statements().isEmpty() ? subject.listingNotes(View.TOTAL) : subject.warnings());
    Goal goal = board.goal(request);
    Map<View, Size> sizes =
        subject.sizes(estimator, candidates(goal, settings, hasData), settings, progress);
    boolean confirm = request.confirm && hasData;
    if (confirm) {
      sizes.putAll(subject.sizes(Estimators.EXACT, List.copyOf(goal.pinned()), settings, progress));
    }
    board.withSizes(sizes).checkPins(request);
    Selector.Choice chosen;
    if (confirm) {
      Confirmation confirmation =
          new Confirmation(subject.sizer(), settings, goal, sizes, progress);
      Map<View, Long> confirmed = confirmation.confirm(request.selector);
      sizes = confirmation.sizes();
      chosen = Bounds.among(goal, Size.rows(sizes), confirmed);
    } else {
      chosen = request.selector.choose(goal, Size.rows(sizes));
    }
    Board known = board.withSizes(sizes);
    return new PlanAssembler(known, request)
        .assemble(chosen, Curve.outlooks(known, request, progress));
  }

  private Plan.Statement describe(Demand.Statement statement) {
    return Reads.statement(
        statement.sql(),
        statement.weight(),
        statement.needs().stream()
            .map(
                need -> {
                  View view = need.view();
                  return view != null
                      ? new Plan.Read(subject.levels().names(view), null, null)
                      : new Plan.Read(
                          null, null, Reason.of(requireNonNull(need.decline()), statement.sql()));
                })
            .toList());
  }

  private List<View> candidates(Goal goal, Sizer.Settings settings, boolean hasData) {
    Levels levels = subject.levels();
    if (Lattice.isListed(levels)) {
      return Lattice.list(levels);
    }
    List<View> seeds =
        Stream.of(List.of(View.TOTAL), goal.workload().views(), goal.pinned())
            .flatMap(Collection::stream)
            .distinct()
            .toList();
    if (!hasData) {
      return seeds;
    }
    Sizer sizer = subject.forgetful().sizer();
    Sizer.Settings small =
        new Sizer.Settings(GROWTH_SAMPLE_ROWS, settings.buckets(), settings.seed());
    Progress quiet = Task.silenced(progress);
    return Growth.grow(
        levels,
        goal,
        seeds,
        views ->
            sizer.sizes(Estimators.GAMMA_POISSON, views, small, quiet).stream()
                .map(Size::rows)
                .toList(),
        progress);
  }
}
