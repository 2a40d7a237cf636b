package dev.viewsmith.advisor;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.Workload;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/**
 * All that choosing needs once sizes are known. A plan holds one, so it can be explained and made
 * again at another budget without the data.
 *
 * @param statements the workload's statements, whose views are not filled in
 * @param notes the warnings about the data, as opposed to those about one choice of views
 */
record Board(
    Star star,
    Set<String> lossy,
    Storage storage,
    List<Plan.Statement> statements,
    long factRows,
    Workload workload,
    Map<View, Size> sizes,
    ToLongFunction<View> rowBytes,
    EstimatorUsed estimator,
    List<String> notes) {
  Levels levels() {
    return star.cube().levels();
  }

  Board withSizes(Map<View, Size> known) {
    return new Board(
        star, lossy, storage, statements, factRows, workload, known, rowBytes, estimator, notes);
  }

  Size size(View view) {
    return requireNonNull(sizes.get(view));
  }

  Map<View, Long> rows() {
    return Size.rows(sizes);
  }

  Goal goal(AdviceRequest request) {
    return new Goal(
        workload,
        factRows,
        request.budget.limit(factRows),
        request.budget.inBytes() ? rowBytes : view -> 1,
        request.maxViews,
        request.pinned(levels()),
        request.excluded(levels()));
  }

  /** Refuses pinned views that do not fit, by their sizes here. */
  void checkPins(AdviceRequest request) {
    Goal goal = goal(request);
    long space = 0;
    for (View view : goal.pinned()) {
      if (!sizes.containsKey(view)) {
        throw new InputException(
            "The view ("
                + levels().label(view)
                + ") has not been sized. Pin it in a new run of advise.");
      }
      space += goal.space(view, size(view).rows());
    }
    if (space > goal.budget()) {
      throw new InputException(
          "The pinned views take "
              + request.budget.describe(space)
              + ", and the budget is "
              + request.budget.describe(goal.budget())
              + ". Raise --budget, or pin less.");
    }
  }
}
