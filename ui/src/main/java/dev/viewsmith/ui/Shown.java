package dev.viewsmith.ui;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.report.LatticeFigure;
import dev.viewsmith.report.LatticeLayout;
import dev.viewsmith.report.PlanModel;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan with one of its cubes ready to draw.
 *
 * @param picks the views that the greedy picks for that cube, in order
 */
record Shown(PlanModel model, LatticeLayout layout, LatticeFigure figure, List<Integer> picks) {
  /** Keeps an earlier layout where the candidates are the same, so that no dot moves. */
  static Shown of(Plan plan, String cube, @Nullable Shown earlier) {
    PlanModel model = new PlanModel(plan, cube);
    boolean sameViews =
        earlier != null
            && earlier.model().count() == model.count()
            && IntStream.range(0, model.count())
                .allMatch(
                    view -> earlier.model().size(view).levels().equals(model.size(view).levels()));
    LatticeLayout layout =
        earlier != null && sameViews ? earlier.layout() : new LatticeLayout(model);
    return new Shown(
        model,
        layout,
        LatticeFigure.of(model, layout),
        model.plan().greedyPicks().stream().map(model::find).toList());
  }

  /** Returns the whole plan. */
  Plan plan() {
    return model.whole();
  }

  String cube() {
    return model.cube();
  }

  CubeNames names() {
    return CubeNames.of(plan(), cube());
  }

  boolean hasSeveralCubes() {
    return plan().cubes().size() > 1;
  }
}
