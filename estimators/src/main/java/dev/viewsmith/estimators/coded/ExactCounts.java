package dev.viewsmith.estimators.coded;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Counts the groups of views over coded columns, each on the fewest rows that show them all. */
public final class ExactCounts {

  /**
   * From this many views for each level, splitting shared groups is quicker than hashing each view.
   */
  private static final int VIEWS_TO_SPLIT = 4;

  /** Past this many rows, splitting misses the cache, and the marks of finer views save more. */
  private static final int MOST_ROWS_TO_SPLIT = 1 << 18;

  /** A row's code in one level, and its place in each worker's partition by that level. */
  private static final long BYTES_TO_SPLIT = 4 + 8L * Parallel.workers();

  /** Views that one counter counts, and that lie within one dimension unless that is the total. */
  private record Share(GroupCounter counter, View dimension) {}

  private final Levels levels;
  private final List<View> dimensions;
  private final long memory;
  private final GroupCounter onFacts;
  private final List<GroupCounter> onDimensions = new ArrayList<>();

  /** Takes the column of each level that will be asked for, by the level's number. */
  public ExactCounts(Levels levels, int rows, Map<Integer, ? extends LevelColumn> columns) {
    this(levels, rows, columns, Runtime.getRuntime().maxMemory() / 4);
  }

  ExactCounts(Levels levels, int rows, Map<Integer, ? extends LevelColumn> columns, long memory) {
    this.levels = levels;
    dimensions = levels.byDimension();
    this.memory = memory;
    onFacts = new GroupCounter(levels, rows, columns, memory);
    Map<JoinedRows, Map<Integer, CodedColumn>> reached = new LinkedHashMap<>();
    columns.forEach(
        (level, column) -> {
          if (column instanceof JoinedColumn joined) {
            reached
                .computeIfAbsent(joined.rows, unused -> new HashMap<>())
                .put(level, joined.values);
          }
        });
    reached.forEach(
        (dimension, values) ->
            onDimensions.add(new GroupCounter(levels, dimension.size(), values, memory)));
  }

  /** Returns the groups of each view, in order. */
  public long[] count(List<View> views, Progress progress) {
    List<View> distinct = views.stream().distinct().toList();
    Task task =
        Task.start(progress, "Counting " + Words.count(views.size(), "view"), distinct.size());
    Map<View, Long> counts = new HashMap<>();
    Map<GroupCounter, List<View>> left = new LinkedHashMap<>();
    distinct.stream()
        .collect(Collectors.groupingBy(this::shareOf, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (share, some) -> {
              if (isWorthSplitting(share, some)) {
                note(some, split(share.counter(), some, task), counts);
              } else {
                left.computeIfAbsent(share.counter(), unused -> new ArrayList<>()).addAll(some);
              }
            });
    left.forEach((counter, some) -> note(some, counter.count(some, progress, task), counts));
    return views.stream().mapToLong(view -> requireNonNull(counts.get(view))).toArray();
  }

  private static void note(List<View> views, long[] groups, Map<View, Long> counts) {
    for (int i = 0; i < groups.length; i++) {
      counts.put(views.get(i), groups[i]);
    }
  }

  private Share shareOf(View view) {
    return new Share(
        onDimensions.stream().filter(counter -> counter.has(view)).findFirst().orElse(onFacts),
        dimensions.stream()
            .filter(dimension -> dimension.answers(view))
            .findFirst()
            .orElse(View.TOTAL));
  }

  private boolean isWorthSplitting(Share share, List<View> views) {
    int used = views.stream().reduce(View.TOTAL, View::union).size();
    int rows = share.counter().rows();
    return !share.dimension().isTotal()
        && used > 0
        && views.size() >= VIEWS_TO_SPLIT * used
        && rows <= MOST_ROWS_TO_SPLIT
        && BYTES_TO_SPLIT * rows * used <= memory;
  }

  /**
   * Counts as a sample of all the rows would, where views share the groups of their first levels.
   */
  private long[] split(GroupCounter counter, List<View> views, Task task) {
    int[][] codes = new int[levels.size()][0];
    for (int level : views.stream().reduce(View.TOTAL, View::union).levels()) {
      codes[level] = IntStream.range(0, counter.rows()).map(counter.column(level)::get).toArray();
    }
    return new Sample(counter.rows(), codes).groups(views, task);
  }
}
