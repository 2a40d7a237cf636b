package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.Neighbours;
import dev.viewsmith.advisor.selection.Foresight;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.advisor.selection.Sizers;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Widens a confirmed plan for the queries that its log has not shown yet. */
record Widening(SearchSpace space, Goal goal, Sizers sizers) {
  /**
   * Returns the plan, and adds the views that it counts to the sizes.
   *
   * @param fixed the views that must stay as they are
   */
  Map<Cuboid, Long> of(Map<Cuboid, Long> chosen, Set<Cuboid> fixed, Map<Cuboid, Size> sizes) {
    List<Levels> lattices = space.lattices().levels();
    JointWorkload expected =
        Neighbours.of(
            goal.workload(), lattices, space.stars().stream().map(Widening::plainLevels).toList());
    Sizers quiet =
        new Sizers(
            sizers.cubes().stream()
                .map(
                    cube ->
                        new Sizers.OfCube(
                            cube.sizer(), cube.settings(), Task.silenced(cube.progress())))
                .toList());
    return new Foresight(
            goal,
            expected,
            lattices,
            fixed,
            views -> Sizers.rows(quiet.sizes(Estimators.GAMMA_POISSON, views)))
        .widen(
            chosen,
            views -> {
              Map<Cuboid, Size> counted = sizers.sizes(Estimators.EXACT, views);
              sizes.putAll(counted);
              return Sizers.rows(counted);
            });
  }

  /** A level that is one query's filter is of no use to another. */
  private static View plainLevels(Star star) {
    return View.of(
        IntStream.range(0, star.levels().size())
            .filter(
                level ->
                    star.levels().get(level) instanceof Expr.Column
                        || !star.typing().typeOf(star.levels().get(level)).is(TypeFamily.BOOLEAN))
            .toArray());
  }
}
