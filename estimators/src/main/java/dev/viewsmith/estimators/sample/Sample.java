package dev.viewsmith.estimators.sample;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Sampled rows, held as a column of codes for each level. Equal values have equal codes. */
public final class Sample {
  /** Bytes for a row's code, and for its place in the partitions of a walk down the lattice. */
  private static final int BYTES_PER_VALUE = 12;

  private static final double COMMON = 0.8;

  private final Partitions[] partitions = new Partitions[Parallel.workers()];
  private final int rows;
  private final int[][] codes;
  private final int[] distinct;

  /** Takes over the columns, and renumbers their codes from 0. */
  public Sample(int rows, int[][] codes) {
    this.rows = rows;
    this.codes = codes;
    this.distinct = new int[codes.length];
    Parallel.forEach(codes.length, (worker, level) -> distinct[level] = renumber(codes[level]));
  }

  /** Returns the largest sample that the heap can hold. */
  public static long mostRows(int levels) {
    return Runtime.getRuntime().maxMemory() / 2 / BYTES_PER_VALUE / Math.max(1, levels);
  }

  /** Refuses a sample that the heap cannot hold. */
  public static void checkFits(int rows, int levels) {
    long most = mostRows(levels);
    if (rows > most) {
      throw new InputException(
          "A sample of "
              + Words.count(rows, "row")
              + " does not fit in memory, which has room for "
              + Words.number((double) most)
              + ". Lower --sample, use --estimator pcsa, or raise -Xmx in JAVA_OPTS.");
    }
  }

  /** Draws distinct positions below a count, uniformly, and returns them in rising order. */
  public static long[] positions(int rows, long count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] positions = new long[rows];
    if (rows > count / 8) {
      // Selection sampling, where repeated draws would be many.
      int taken = 0;
      for (long position = 0; taken < rows; position++) {
        if (random.nextLong(count - position) < rows - taken) {
          positions[taken++] = position;
        }
      }
      return positions;
    }
    for (int taken = 0; taken < rows; ) {
      for (int i = taken; i < rows; i++) {
        positions[i] = random.nextLong(count);
      }
      Arrays.sort(positions);
      taken = 1;
      for (int i = 1; i < rows; i++) {
        if (positions[i] != positions[taken - 1]) {
          positions[taken++] = positions[i];
        }
      }
    }
    return positions;
  }

  private static int renumber(int[] column) {
    int slots = Integer.highestOneBit(Math.max(1, column.length)) * 4;
    int[] values = new int[slots];
    int[] numbers = new int[slots];
    int count = 0;
    for (int i = 0; i < column.length; i++) {
      int slot = (column[i] * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots - 1);
      while (numbers[slot] != 0 && values[slot] != column[i]) {
        slot = (slot + 1) & (slots - 1);
      }
      if (numbers[slot] == 0) {
        values[slot] = column[i];
        numbers[slot] = ++count;
      }
      column[i] = numbers[slot] - 1;
    }
    return count;
  }

  /** Returns how often the groups of each view occur, in the order of the views. */
  public List<Frequencies> frequencies(List<View> views, Levels levels, Progress progress) {
    // Levels that nearly all of the views have come first, and are split by once. Then come
    // dimensions
    // with many values, which leave few repeated rows to split, each from its coarsest level.
    View common =
        View.of(
            IntStream.range(0, codes.length)
                .filter(
                    level ->
                        views.stream().filter(view -> view.has(level)).count()
                            > COMMON * views.size())
                .toArray());
    int[] order =
        levels.byDimension().stream()
            .sorted(
                Comparator.comparingInt(
                    dimension ->
                        -Arrays.stream(dimension.levels())
                            .map(level -> distinct[level])
                            .max()
                            .orElse(0)))
            .flatMap(
                dimension ->
                    Arrays.stream(dimension.levels())
                        .boxed()
                        .sorted(Comparator.comparingInt(level -> levels.closure(level).size())))
            .sorted(Comparator.comparing(level -> !common.has(level)))
            .mapToInt(level -> level)
            .toArray();
    return frequencies(
        views,
        order,
        Task.start(
            progress,
            "Estimating "
                + Words.count(views.size(), "view")
                + " from "
                + Words.count(rows, "sampled row"),
            views.size()));
  }

  /**
   * Returns the groups of each view among these rows, and advances a task by one for each. Levels
   * with many values are split by first, since they leave few repeated rows.
   */
  public long[] groups(List<View> views, Task task) {
    int[] order =
        IntStream.range(0, codes.length)
            .boxed()
            .sorted(Comparator.comparingInt(level -> -distinct[level]))
            .mapToInt(level -> level)
            .toArray();
    return frequencies(views, order, task).stream().mapToLong(Frequencies::distinct).toArray();
  }

  private List<Frequencies> frequencies(List<View> views, int[] order, Task task) {
    int[][] paths =
        views.stream()
            .map(view -> Arrays.stream(order).filter(view::has).toArray())
            .toArray(int[][]::new);
    int[] walk =
        IntStream.range(0, paths.length)
            .boxed()
            .sorted((a, b) -> Arrays.compare(paths[a], paths[b]))
            .mapToInt(i -> i)
            .toArray();
    int stretches = Math.min(walk.length, 8 * Parallel.workers());
    Frequencies[] result = new Frequencies[paths.length];

    Parallel.forEach(
        stretches,
        (worker, stretch) -> {
          if (partitions[worker] == null) {
            partitions[worker] =
                new Partitions(rows, codes, Arrays.stream(distinct).max().orElse(1));
          }
          for (int i = stretch * walk.length / stretches;
              i < (stretch + 1) * walk.length / stretches;
              i++) {
            result[walk[i]] = partitions[worker].frequencies(paths[walk[i]]);
            task.advance(1);
          }
        });
    return List.of(result);
  }
}
