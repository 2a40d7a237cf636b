package dev.viewsmith.estimators;

import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.coded.CodedFacts;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Facts made in memory from columns of small numbers. */
public record MadeFacts(Levels levels, int[][] values) {
  /** Makes each column a dimension of its own. */
  public static MadeFacts flat(int[]... values) {
    return new MadeFacts(
        new Levels(
            IntStream.range(0, values.length)
                .mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i))
                .toList()),
        values);
  }

  public static int[] column(int rows, IntUnaryOperator value) {
    return IntStream.range(0, rows).map(value).toArray();
  }

  /** Returns a few skewed columns, two of which are a hierarchy whose labels may repeat. */
  public static MadeFacts random(long seed, int rows) {
    Random random = new Random(seed);
    int[][] values = new int[4][];
    for (int i = 0; i < values.length; i++) {
      double most = Math.pow(10, 1 + 4 * random.nextDouble());
      values[i] = column(rows, row -> (int) Math.pow(most, random.nextDouble()));
    }
    if (random.nextBoolean()) {
      values[1] = column(rows, row -> values[0][row] / 7);
    }
    return new MadeFacts(
        new Levels(
            List.of(
                Dimension.ofColumns("a", "a0", "a1"),
                Dimension.ofColumns("b", "b"),
                Dimension.ofColumns("c", "c"))),
        values);
  }

  public List<CodedColumn> columns(Arena arena) {
    List<CodedColumn> columns = new ArrayList<>();
    for (int[] column : values) {
      int codes = Arrays.stream(column).max().orElse(0) + 1;
      CodedColumn coded = new CodedColumn(arena, column.length, codes, 4);
      for (int code = 0; code < codes; code++) {
        coded.setHash(code, ValueHash.of((long) code));
      }
      for (int row = 0; row < column.length; row++) {
        coded.set(row, column[row]);
      }
      columns.add(coded);
    }
    return columns;
  }

  public Facts facts() {
    return new CodedFacts(
        levels, values[0].length, columns(new Arena(Path.of("."), Long.MAX_VALUE)));
  }

  public Sizer sizer() {
    return new Sizer(levels, facts());
  }

  /** Returns the rows of each group, the slow and plain way. */
  public Collection<Long> groups(View view) {
    return IntStream.range(0, values[0].length)
        .mapToObj(
            row -> Arrays.stream(view.levels()).mapToObj(level -> values[level][row]).toList())
        .collect(Collectors.groupingBy(key -> key, Collectors.counting()))
        .values();
  }
}
