package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Growth;
import dev.viewsmith.advisor.selection.Sizers;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.advisor.sizing.Survey;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the views that are worth sizing. */
record Candidates(Survey survey, Goal goal, Sizers sizers, Progress progress) {
  /**
   * Growing sizes tens of thousands of views, so it uses a small sample whatever the estimator
   * does.
   */
  private static final int GROWTH_SAMPLE_ROWS = 20_000;

  /** Where cubes share a selection, a lattice of more views than this is thinned. */
  private static final int MOST_WHOLE = 1_000;

  /**
   * Returns the views of the lattices that can be listed, and of the others those that queries
   * need.
   */
  List<Cuboid> listed() {
    return IntStream.range(0, survey.cubes().size()).boxed().flatMap(this::listed).toList();
  }

  /** Returns those, and the views that grow from them in the larger lattices. */
  List<Cuboid> grown() {
    List<Levels> lattices = survey.cubes().stream().map(CubeStatistics::levels).toList();
    if (lattices.stream().allMatch(Lattice::isListed)) {
      return listed();
    }
    Progress quiet = Task.silenced(progress);
    Sizers rough =
        new Sizers(
            IntStream.range(0, lattices.size())
                .mapToObj(
                    cube -> {
                      Sizer.Settings settings = sizers.cubes().get(cube).settings();
                      return new Sizers.OfCube(
                          survey.cubes().get(cube).forgetful().sizer(),
                          new Sizer.Settings(
                              GROWTH_SAMPLE_ROWS, settings.buckets(), settings.seed()),
                          quiet);
                    })
                .toList());
    return Growth.grow(
        lattices,
        goal,
        listed(),
        views -> Sizers.rows(rough.sizes(Estimators.GAMMA_POISSON, views)),
        progress);
  }

  private Stream<Cuboid> listed(int cube) {
    Levels levels = survey.cubes().get(cube).levels();
    if (!Lattice.isListed(levels)) {
      return Stream.of(
              List.of(new Cuboid(cube, View.TOTAL)), goal.workload().options(), goal.pinned())
          .flatMap(Collection::stream)
          .filter(view -> view.cube() == cube)
          .distinct();
    }
    List<View> all = Lattice.list(levels);
    boolean whole = survey.cubes().size() == 1 || all.size() <= MOST_WHOLE;
    return all.stream()
        .map(view -> new Cuboid(cube, view))
        .filter(view -> whole || !isDominated(view));
  }

  /**
   * A view with levels that none of its queries needs is no better than the view without them. So
   * the bound holds for it too.
   */
  private boolean isDominated(Cuboid view) {
    Cuboid core = goal.workload().core(view);
    return !core.equals(view) && !goal.excluded().contains(core) && !goal.pinned().contains(view);
  }
}
