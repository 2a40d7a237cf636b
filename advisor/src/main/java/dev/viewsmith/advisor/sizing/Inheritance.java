package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.workload.EarlierViews;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.bind.Star;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cubes that have been given what an earlier plan's views need of them, and their tables.
 *
 * @param positions those of the cubes in the warehouse
 * @param isOwn whether the warehouse was opened for this alone, and so is closed with it
 */
public record Inheritance(
    Warehouse warehouse, List<Integer> positions, List<Cube> cubes, boolean isOwn)
    implements AutoCloseable {
  /**
   * Grows the cubes at some positions.
   *
   * @param drawn whether they were drawn from a log, and so may gain joins and levels
   */
  public static Inheritance of(
      Warehouse warehouse,
      List<Integer> positions,
      EarlierViews earlier,
      boolean drawn,
      Progress progress) {
    earlier.checkSource(warehouse.cubes().get(0));
    List<Star> stars = positions.stream().map(warehouse.source().stars()::get).toList();
    List<Cube> joined =
        stars.stream().map(star -> drawn ? earlier.withJoins(star) : star.cube()).toList();
    if (!joined.equals(stars.stream().map(Star::cube).toList())) {
      // Spark has one session at a time.
      warehouse.close();
      Warehouse wider = warehouse.of(joined);
      try {
        List<Integer> all = IntStream.range(0, joined.size()).boxed().toList();
        all.forEach(wider::joins);
        return new Inheritance(wider, all, levelled(wider.source().stars(), earlier, true), true);
      } catch (InputException e) {
        wider.close();
        progress.note("The earlier plan's joins cannot all be made: " + e.getMessage());
      } catch (RuntimeException | Error e) {
        wider.close();
        throw e;
      }
    }
    return new Inheritance(warehouse, positions, levelled(stars, earlier, drawn), false);
  }

  private static List<Cube> levelled(List<Star> stars, EarlierViews earlier, boolean drawn) {
    return stars.stream().map(star -> earlier.withLevels(star, drawn)).toList();
  }

  @Override
  public void close() {
    if (isOwn) {
      warehouse.close();
    }
  }
}
