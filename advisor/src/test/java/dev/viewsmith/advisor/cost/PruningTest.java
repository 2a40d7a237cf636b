package dev.viewsmith.advisor.cost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PruningTest {
  private static final double[] DISTINCT = {7, 25, 250, 1000, 5, 80};
  private static final View ALL = View.of(0, 1, 2, 3, 4, 5);

  private static Pruning.Reader reader(int... levels) {
    return new Pruning.Reader(
        Arrays.stream(levels)
            .mapToObj(level -> new Timing.Seek(level, 1, 1 / DISTINCT[level]))
            .toList(),
        1);
  }

  @Test
  void theFilterThatQueriesShareLeadsTheOrder() {
    List<Pruning.Reader> readers = List.of(reader(1, 0), reader(1, 4), reader(1));
    assertEquals(
        1, new Pruning(Engine.DUCKDB, DISTINCT).choose(ALL, 50_000_000, readers).order().get(0));
    assertEquals(Layout.NONE, new Pruning(Engine.DUCKDB, DISTINCT).choose(ALL, 100_000, readers));
  }

  @Test
  void aRowStoreGetsAnIndexForEachWayIn() {
    assertEquals(
        Set.of(List.of(2), List.of(3)),
        Set.copyOf(
            new Pruning(Engine.POSTGRES, DISTINCT)
                .choose(ALL, 1_000_000, List.of(reader(2), reader(3)))
                .indexes()));
  }

  /** The lower bound rests on the least that any layout could leave to read. */
  @Property(tries = 200, seed = "1")
  void noLayoutReadsMoreThanAllOrLessThanTheLeast(@ForAll long seed, @ForAll Engine engine) {
    Random random = new Random(seed);
    long rows = (long) Math.pow(10, 2 + 6 * random.nextDouble());
    List<Pruning.Reader> readers =
        Stream.generate(
                () ->
                    new Pruning.Reader(
                        random
                            .ints(random.nextInt(4), 0, DISTINCT.length)
                            .distinct()
                            .mapToObj(
                                level ->
                                    new Timing.Seek(
                                        level,
                                        random.nextInt(3),
                                        random.nextDouble() * random.nextDouble()))
                            .toList(),
                        random.nextDouble()))
            .limit(4)
            .toList();
    Pruning pruning = new Pruning(engine, DISTINCT);
    Layout layout = pruning.choose(ALL, rows, readers);
    for (Pruning.Reader reader : readers) {
      double read = pruning.read(reader.seeks(), layout, rows);
      assertTrue(
          read <= rows && read >= Pruning.leastRead(reader.seeks(), rows) - 1e-6,
          layout + " " + reader);
    }
  }
}
