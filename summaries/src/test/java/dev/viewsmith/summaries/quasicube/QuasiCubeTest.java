package dev.viewsmith.summaries.quasicube;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.MadeCells;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class QuasiCubeTest {
  @Property(tries = 25, seed = "1")
  void everyCellIsWithinTheErrorAndEveryStageWithinItsDoubt(@ForAll long seed) {
    Cells cells = MadeCells.random(seed, 0.3 + Math.floorMod(seed, 8) / 10.0, 12, 9, 4);
    QuasiCube cube = QuasiCube.of(cells, 0.1, Progress.NONE);
    assertTrue(cube.rows().stream().mapToLong(row -> row.length).sum() <= cells.numbers());
    for (int stage = 0; stage < QuasiCube.STAGES; stage++) {
      List<double[]> expanded = cube.expand(stage).stream().sorted(Arrays::compare).toList();
      assertEquals(
          Arrays.stream(cells.values()).sum(),
          expanded.stream().mapToDouble(row -> row[3]).sum(),
          1e-6);
      assertEquals(cells.size(), expanded.size());
      Map<Double, Double> over = new HashMap<>();
      for (int cell = 0; cell < cells.size(); cell++) {
        double[] row = expanded.get(cell);
        assertTrue(
            over.merge(row[5], Math.max(0, row[3] - cells.values()[cell]), Double::sum)
                <= row[7] + 1e-9);
        double miss = Math.abs(row[3] - cells.values()[cell]);
        assertTrue(
            miss <= expanded.get(cell)[4] + 1e-9
                && (stage < QuasiCube.STAGES - 1
                    || miss <= 0.1 * Math.abs(cells.values()[cell]) + 1e-9));
      }
    }
  }
}
