package dev.viewsmith.summaries;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Cells made up for tests. */
public final class MadeCells {
  private MadeCells() {}

  public static Levels levels(int axes) {
    return new Levels(
        IntStream.range(0, axes).mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i)).toList());
  }

  /**
   * Returns a grid that has most of its cells, with values that are roughly a product of its axes.
   */
  public static Cells random(long seed, double share, int... extents) {
    Random random = new Random(seed);
    List<List<Object>> rows = new ArrayList<>();
    double noise = random.nextDouble();
    for (int cell = 0; cell < Arrays.stream(extents).reduce(1, (a, b) -> a * b); cell++) {
      List<Object> row = new ArrayList<>();
      double value = 20 * (1 + noise * random.nextGaussian() / 3);
      for (int axis = 0, rest = cell; axis < extents.length; rest /= extents[axis++]) {
        row.add(rest % extents[axis]);
        value *= 1 + rest % extents[axis] / 3.0;
      }
      row.add(Math.rint(value));
      if (cell == 0 || random.nextDouble() < share) {
        rows.add(row);
      }
    }
    return Cells.of(levels(extents.length), levels(extents.length).finest(), rows);
  }
}
