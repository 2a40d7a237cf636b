package dev.viewsmith.advisor.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.cost.JointWorkload;
import dev.viewsmith.advisor.cost.RowCost;
import dev.viewsmith.lattice.View;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GreedyTest {
  @Property(tries = 100, seed = "1")
  void theLazyGreedyPicksWhatThePlainOneDoes(@ForAll long seed) {
    SmallProblem small = SmallProblem.random(seed);
    Goal goal = small.goal().withLimits(small.goal().budget(), 100);
    Map<Cuboid, Long> plain = new LinkedHashMap<>();
    while (true) {
      Cuboid best = null;
      double most = 0;
      for (Cuboid view : small.rows().keySet()) {
        Map<Cuboid, Long> more = new HashMap<>(plain);
        more.put(view, small.rows().get(view));
        double score = (goal.cost(plain) - goal.cost(more)) / small.rows().get(view);
        if (goal.space(more) <= goal.budget() && score > most) {
          best = view;
          most = score;
        }
      }
      if (best == null) {
        break;
      }
      plain.put(best, small.rows().get(best));
    }
    assertEquals(
        List.copyOf(plain.keySet()), List.copyOf(Selector.HRU.select(goal, small.rows()).keySet()));
  }

  /**
   * The paper's guarantee: 63% of the best saving, less the share of the space that one view can
   * take.
   */
  @Property(tries = 60, seed = "2")
  void theGreedyKeepsItsLimitsAndItsGuarantee(@ForAll long seed) {
    SmallProblem small = SmallProblem.random(seed);
    Goal goal = small.goal();
    Map<Cuboid, Long> plan = Selector.HRU.select(goal, small.rows());
    assertTrue(small.fits(plan));
    double largest =
        small.rows().values().stream()
            .filter(rows -> rows <= goal.budget())
            .mapToDouble(rows -> rows)
            .max()
            .orElse(0);
    double before = goal.cost(Map.of());
    assertTrue(
        before - goal.cost(plan)
            >= (0.63 - largest / Math.max(1.0, (double) goal.budget()))
                * (before - small.leastCost()));
  }

  @Test
  void aLimitOnViewsIsNotMetByCuttingTheGreedyShort() {
    Map<Cuboid, Long> rows =
        Map.of(
            new Cuboid(0, View.TOTAL),
            1L,
            new Cuboid(0, View.of(0)),
            2L,
            new Cuboid(0, View.of(1)),
            3L,
            new Cuboid(0, View.of(0, 1)),
            6L);
    Goal goal =
        new Goal(
            JointWorkload.uniform(rows.keySet().stream().map(Cuboid::view).toList()),
            new RowCost(List.of(1000L)),
            100,
            (view, groups) -> groups,
            1,
            Set.of(),
            Set.of());
    assertEquals(Set.of(new Cuboid(0, View.of(0, 1))), Selector.HRU.select(goal, rows).keySet());
  }
}
