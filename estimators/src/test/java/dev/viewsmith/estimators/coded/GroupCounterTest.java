package dev.viewsmith.estimators.coded;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.MadeFacts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupCounterTest {
  @Property(tries = 12, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void countsAreExactInAnyMemory(@ForAll long seed, @ForAll boolean cramped) {
    int rows = 1 + new Random(seed).nextInt(40_000);
    MadeFacts made = MadeFacts.random(seed, rows);
    List<View> views = Lattice.list(made.levels());
    ExactCounts counter =
        new ExactCounts(
            made.levels(),
            rows,
            numbered(made.columns(Arena.inHeap())),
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

  @Test
  void everyGroupingOfAWideDimensionIsExact() {
    Random random = new Random(1);
    int[][] values = new int[6][];
    Arrays.setAll(
        values, level -> MadeFacts.column(3000, row -> random.nextInt(2 + level * level * level)));
    MadeFacts flat = MadeFacts.flat(values);
    MadeFacts made =
        new MadeFacts(
            new Levels(
                List.of(
                    new Dimension(
                        "wide",
                        flat.levels().dimensions().stream().map(Dimension::levels).toList()))),
            values);
    List<View> views = made.levels().groupings(0);
    assertArrayEquals(
        views.stream().mapToLong(view -> made.groups(view).size()).toArray(),
        made.facts().count(views, Progress.NONE));
  }

  private static Map<Integer, LevelColumn> numbered(List<? extends LevelColumn> columns) {
    return IntStream.range(0, columns.size())
        .boxed()
        .collect(Collectors.toMap(level -> level, columns::get));
  }

  /** Seventy levels overflow a key's word, and 70,000 rows need both halves of a code. */
  @ParameterizedTest
  @CsvSource({"300, 70, 268435456", "70000, 3, 268435456", "70000, 3, 1048576"})
  void levelsOfADimensionActAsIfEachFactHeldThem(int size, int width, long memory) {
    Random random = new Random(size);
    int[] places = MadeFacts.column(size + 9000, row -> row < size ? row : random.nextInt(size));
    int[][] attributes = new int[width][];
    Arrays.setAll(
        attributes,
        level ->
            MadeFacts.column(size, row -> random.nextInt(20) == 0 ? random.nextInt(2 + level) : 0));
    int[][] values = new int[width + 1][];
    Arrays.setAll(
        values,
        level ->
            MadeFacts.column(
                places.length, row -> level == width ? row % 7 : attributes[level][places[row]]));
    MadeFacts plain = MadeFacts.flat(values);
    JoinedRows rows = new JoinedRows(MadeFacts.flat(places).columns(Arena.inHeap()).get(0));
    List<LevelColumn> columns =
        new ArrayList<>(
            MadeFacts.flat(attributes).columns(Arena.inHeap()).stream().map(rows::reach).toList());
    columns.add(plain.columns(Arena.inHeap()).get(width));
    View all = plain.levels().finest();
    List<View> views =
        List.of(all, all.minus(View.of(width)), View.of(1, width), View.of(0, 2), View.TOTAL);
    assertArrayEquals(
        views.stream().mapToLong(view -> plain.groups(view).size()).toArray(),
        new ExactCounts(plain.levels(), places.length, numbered(columns), memory)
            .count(views, Progress.NONE));
    Sizer joined =
        new Sizer(plain.levels(), new CodedFacts(plain.levels(), places.length, columns));
    Sizer.Settings settings = new Sizer.Settings(2000, 64, 1);
    for (Estimator estimator : List.of(Estimators.named("pcsa"), Estimators.named("pma"))) {
      assertEquals(
          plain.sizer().sizes(estimator, views, settings, Progress.NONE),
          joined.sizes(estimator, views, settings, Progress.NONE));
    }
  }
}
