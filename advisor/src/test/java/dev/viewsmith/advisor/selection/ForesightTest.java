package dev.viewsmith.advisor.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ForesightTest {
  private static final Levels LEVELS =
      new Levels(
          List.of(
              Dimension.ofColumns("a", "a0", "a1"),
              Dimension.ofColumns("b", "b"),
              Dimension.ofColumns("c", "c")));

  @Property(tries = 300, seed = "1")
  void howeverWrongTheGuessesAreThePlanFitsAndCostsLittleMore(@ForAll long seed) {
    SmallProblem problem = SmallProblem.random(seed).withUnevenCosts();
    Goal goal = problem.goal();
    Map<Cuboid, Long> chosen = Selector.HRU.select(goal, problem.rows());
    Set<Cuboid> fixed = chosen.keySet().stream().limit(1).collect(Collectors.toSet());
    Map<Cuboid, Long> wider =
        new Foresight(
                goal,
                JointWorkload.uniform(Lattice.list(LEVELS)),
                List.of(LEVELS),
                fixed,
                views -> views.stream().collect(Collectors.toMap(view -> view, view -> 1L)))
            .widen(
                chosen,
                views ->
                    views.stream().collect(Collectors.toMap(view -> view, problem.rows()::get)));
    assertTrue(
        problem.fits(wider) && wider.size() == chosen.size() && wider.keySet().containsAll(fixed));
    assertTrue(problem.cost(wider) <= (1 + Foresight.TOLERANCE) * problem.cost(chosen));
    wider.forEach((view, rows) -> assertEquals(problem.rows().get(view), rows));
  }
}
