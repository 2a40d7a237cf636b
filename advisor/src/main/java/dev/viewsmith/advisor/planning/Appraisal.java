package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Bounds;
import dev.viewsmith.advisor.selection.Goal;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.api.Basis;
import java.util.Collection;
import java.util.Map;

/**
 * What the workload costs with no views and with a design's, and what no design of any of its
 * cubes' views could go below.
 *
 * @param proven whether the bound rests on exact sizes
 * @param candidateBound the bound among the candidates alone, which differs only in a large lattice
 */
public record Appraisal(
    double before, double after, double lowerBound, boolean proven, double candidateBound) {
  /** Takes a bound on every choice of the design's candidates. */
  static Appraisal of(Design design, Goal goal, double bound) {
    SearchSpace space = design.space();
    Map<Cuboid, Long> rows = space.rows();
    double after = goal.cost(design.chosen());
    double amongCandidates = Math.min(after, bound);
    boolean listed = space.lattices().levels().stream().allMatch(Lattice::isListed);
    Collection<Cuboid> restsOn = listed ? rows.keySet() : goal.workload().options();
    return new Appraisal(
        goal.cost(Map.of()),
        after,
        listed ? amongCandidates : Math.min(amongCandidates, Bounds.overAllViews(goal, rows)),
        restsOn.stream().allMatch(view -> space.size(view).basis() == Basis.EXACT),
        amongCandidates);
  }
}
