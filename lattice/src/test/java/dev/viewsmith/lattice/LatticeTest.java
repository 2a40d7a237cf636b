package dev.viewsmith.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LatticeTest {
  private static Levels flat(int dimensions) {
    return new Levels(
        IntStream.range(0, dimensions)
            .mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i))
            .toList());
  }

  private static Levels shop() {
    return new Levels(
        List.of(
            Dimension.ofTime(
                "sold", "ts", List.of(Grain.DAY, Grain.WEEK, Grain.MONTH, Grain.YEAR), null),
            Dimension.ofColumns("store", "store", "city")));
  }

  @Test
  void aViewHoldsItsCoarserLevels() {
    Levels levels = shop();
    assertEquals(
        List.of("sold_month", "sold_year", "store", "city"),
        levels.names(levels.view(List.of("SOLD_month ", "store"))));
    assertEquals("sold_month, store", levels.label(levels.view(List.of("sold_month", "store"))));
  }

  @Test
  void weeksRollUpToNothing() {
    Levels levels = shop();
    View week = levels.view(List.of("sold_week"));
    assertEquals(1, week.size());
    assertTrue(levels.view(List.of("sold_day")).answers(week));
    assertFalse(levels.view(List.of("sold_month")).answers(week));
    assertEquals(7 * 3, Lattice.list(levels).size());
  }

  @Test
  void viewsGoPast64Levels() {
    Levels levels = flat(70);
    assertEquals(BigInteger.TWO.pow(70), levels.viewCount());
    assertTrue(View.of(1, 69).answers(View.of(69)));
    assertFalse(View.of(1, 5).answers(View.of(69)));
  }

  @Test
  void aLargeLatticeListsAsManyDimensionsAsFit() {
    assertEquals(1 + 30 + 435 + 4060, Lattice.list(flat(30)).size());
  }

  @Test
  void cyclesAndRepeatedNamesAreRefused() {
    List<Level> both = Dimension.ofColumns("d", "a", "b").levels();
    Dimension cycle = new Dimension("d", List.of(both, List.of(both.get(1), both.get(0))));
    assertThrows(InputException.class, () -> new Levels(List.of(cycle)));
    assertThrows(
        InputException.class,
        () -> new Levels(List.of(Dimension.ofColumns("x", "a"), Dimension.ofColumns("y", "A"))));
  }

  @Property(tries = 50, seed = "1")
  void edgesJoinViewsWithNoneBetween(@ForAll long seed) {
    Random random = new Random(seed);
    List<View> views = Lattice.list(shop()).stream().filter(view -> random.nextInt(3) > 0).toList();
    Lattice lattice = new Lattice(views);
    for (View fine : views) {
      for (View coarse : views) {
        boolean covers =
            fine.answers(coarse)
                && views.stream().filter(view -> fine.answers(view) && view.answers(coarse)).count()
                    == 2;
        assertEquals(covers, lattice.children(fine).contains(coarse));
      }
    }
  }

  @Test
  void aQueryReadsItsSmallestView() {
    Workload workload =
        new Workload(
            List.of(
                new Workload.Query(View.of(1), 2),
                new Workload.Query(View.of(1), 1),
                new Workload.Query(View.of(2), 1)));
    assertEquals(3 * 2 + 100, workload.cost(Map.of(View.of(0, 1), 6L, View.of(1), 2L), 100));
  }
}
