package dev.viewsmith.estimators.coded;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.estimators.MadeFacts;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupCounterTest {
  @Property(tries = 12, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void countsAreExactInAnyMemory(@ForAll long seed, @ForAll boolean cramped) {
    int rows = 1 + new Random(seed).nextInt(40_000);
    MadeFacts made = MadeFacts.random(seed, rows);
    List<View> views = Lattice.list(made.levels());
    GroupCounter counter =
        new GroupCounter(
            made.levels(),
            rows,
            made.columns(new Arena(Path.of("."), Long.MAX_VALUE)),
            cramped ? 1 << 19 : 1 << 28);
    assertArrayEquals(
        views.stream().mapToLong(view -> made.groups(view).size()).toArray(),
        counter.count(views, Progress.NONE));
  }

  @Test
  void keysOfSeveralWordsAreCountedFromAScratchFile(@TempDir Path folder) {
    Random random = new Random(1);
    int[][] values = new int[70][];
    Arrays.setAll(
        values, level -> MadeFacts.column(20_000, row -> random.nextInt(30) == 0 ? 1 : 0));
    MadeFacts made = MadeFacts.flat(values);
    try (Arena arena = new Arena(folder, 0)) {
      View all = made.levels().finest();
      assertEquals(
          made.groups(all).size(),
          new CodedFacts(made.levels(), 20_000, made.columns(arena))
              .count(List.of(all), Progress.NONE)[0]);
    }
    assertEquals(0, folder.toFile().list().length);
  }
}
