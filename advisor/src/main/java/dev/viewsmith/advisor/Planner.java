package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.advisor.selection.Confirmation;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Takes one request through sizing, selection and confirmation. */
final class Planner {
  private final AdviceRequest request;
  private final Levels levels;
  private final Set<View> pinned;
  private final Set<View> excluded;

  /** Checks the request against the cube, before any data is read. */
  Planner(Levels levels, AdviceRequest request) {
    this.request = request;
    this.levels = levels;
    pinned =
        request.pinned.stream().map(levels::view).collect(Collectors.toCollection(TreeSet::new));
    excluded =
        request.excluded.stream().map(levels::view).collect(Collectors.toCollection(TreeSet::new));
    for (View view : pinned) {
      if (excluded.contains(view)) {
        throw new InputException(
            "The view (" + levels.label(view) + ") is both pinned and excluded.");
      }
    }
    if (pinned.size() > request.maxViews) {
      throw new InputException(
          pinned.size()
              + " views are pinned, but the plan may have only "
              + request.maxViews
              + ". Raise --max-views.");
    }
  }

  Plan plan(Subject subject, Progress progress) {
    List<View> candidates = Lattice.list(levels);
    Goal goal =
        new Goal(
            Workload.uniform(candidates),
            subject.factRows(),
            request.budget.limit(subject.factRows()),
            request.budget.inBytes() ? subject::rowBytes : view -> 1,
            request.maxViews,
            pinned,
            excluded);
    Sizer.Settings settings = request.sizing.settings(subject, progress);
    Estimator estimator = request.sizing.estimator();
    boolean confirm = request.confirm && request.sizing.state().isEmpty();
    Map<View, Size> sizes = subject.sizes(estimator, candidates, settings, progress);
    if (confirm) { sizes.putAll(subject.sizes(Estimators.EXACT, List.copyOf(pinned), settings, progress)); }
    checkPinsFit(goal, rows(sizes));
    Map<View, Long> chosen;
    if (confirm) {
      Confirmation confirmation = new Confirmation(subject.sizer(), settings, goal, sizes, progress);
      chosen = confirmation.confirm(request.selector);
      sizes = confirmation.sizes();
    } else {
      chosen = request.selector.select(goal, rows(sizes));
    }
    return new PlanAssembler(subject, request, goal, sizes).assemble(chosen, EstimatorUsed.of(estimator, settings));
  }

  static Map<View, Long> rows(Map<View, Size> sizes) {
    Map<View, Long> rows = new LinkedHashMap<>();
    sizes.forEach((view, size) -> rows.put(view, size.rows()));
    return rows;
  }

  private void checkPinsFit(Goal goal, Map<View, Long> rows) {
    rows.keySet().retainAll(pinned);
    if (goal.space(rows) > goal.budget()) {
      throw new InputException(
          "The pinned views take "
              + Words.count(goal.space(rows), request.budget.inBytes() ? "byte" : "row")
              + ", and the budget is "
              + Words.number((double) goal.budget())
              + ". Raise --budget, or pin less.");
    }
  }
}
