package dev.viewsmith.estimators.coded;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Counts groups exactly, within an allowance of memory.
 *
 * <p>Finer views are counted first, and mark the first row of each of their groups. The first row
 * of a coarser view's group is a first row in every finer view too, so only rows that its counted
 * ancestors have marked are read.
 */
final class GroupCounter {
  /** Past this many ancestors, another seldom rules out enough rows to pay for itself. */
  private static final int ANCESTORS_USED = 4;

  /** Marks are kept only where they rule out at least this share of the rows. */
  private static final double LEAST_SAVING = 0.1;

  private static final int BLOCK = CodedColumn.BLOCK;

  private final Levels levels;
  private final int rows;
  private final Map<Integer, LevelColumn> columns;
  private final View held;
  private final long memory;

  /**
   * How many codes of each column occur, or 0 until that is needed. Threads may both work it out.
   */
  private final long[] used;

  private final Map<View, Long> known = new ConcurrentHashMap<>();
  private final Deque<Counted> counted = new ArrayDeque<>();

  private record Counted(View view, long groups, long[] firstRows) {}

  GroupCounter(Levels levels, int rows, Map<Integer, ? extends LevelColumn> columns, long memory) {
    this.levels = levels;
    this.rows = rows;
    this.columns = Map.copyOf(columns);
    this.held = View.of(columns.keySet().stream().mapToInt(level -> level).toArray());
    this.memory = memory;
    this.used = new long[levels.size()];
  }

  /** Returns whether it has a column for each of a view's levels. */
  boolean has(View view) {
    return held.answers(view);
  }

  int rows() {
    return rows;
  }

  LevelColumn column(int level) {
    return requireNonNull(columns.get(level));
  }

  /** Counts views, and advances a task by one for each. */
  long[] count(List<View> views, Progress progress, Task task) {

    // Counting a level with its coarser ones shows whether keys can leave those out.
    List<View> chains =
        views.stream()
            .filter(view -> levels.parts(view).size() > 1)
            .flatMap(view -> Arrays.stream(levels.leading(view).levels()).mapToObj(levels::closure))
            .filter(
                chain ->
                    chain.size() > 1 && has(chain) && !known.containsKey(chain) && !isJoined(chain))
            .distinct()
            .toList();
    countEach(chains, progress, Task.start(Task.silenced(progress), "Counting", chains.size()));
    return countEach(views, progress, task);
  }

  /** Levels that come from a dimension's rows share one digit anyway. */
  private boolean isJoined(View view) {
    return Arrays.stream(view.levels()).allMatch(level -> column(level) instanceof JoinedColumn);
  }

  private long[] countEach(List<View> views, Progress progress, Task task) {
    int[] order =
        IntStream.range(0, views.size())
            .boxed()
            .sorted(Comparator.comparing(views::get).reversed())
            .mapToInt(i -> i)
            .toArray();
    long[] counts = new long[order.length];

    Parallel.forEach(
        order.length,
        (worker, i) -> {
          counts[order[i]] = count(views.get(order[i]), progress);
          task.advance(1);
        });
    return counts;
  }

  private long count(View view, Progress progress) {
    long[] candidates = candidates(view);
    long[] firstRows = new long[candidates.length];
    List<List<Digits>> words = keyWords(digits(view, bits(candidates)));
    double domain =
        words.stream().flatMap(List::stream).mapToDouble(Digits::codes).reduce(1, (a, b) -> a * b);
    KeySet.Plan plan =
        KeySet.plan(words.size(), domain, bits(candidates), memory / Parallel.workers());
    int batch = Math.min(BLOCK, rows);
    long[][] keys = new long[words.size()][batch];
    int[] indexes = new int[batch];
    int[] fresh = new int[batch];
    for (int pass = 0; pass < plan.passes(); pass++) {
      KeySet seen = plan.sets().apply(pass);
      for (int block = 0; block <= (rows - 1) / BLOCK; block++) {
        Task.checkCancelled(progress);
        int size = list(candidates, block, indexes);
        for (int word = 0; word < keys.length; word++) {
          Arrays.fill(keys[word], 0, size, 0);
          for (Digits column : words.get(word)) {
            column.appendTo(keys[word], block, indexes, size);
          }
        }
        mark(firstRows, block, indexes, fresh, seen.addAll(keys, size, fresh));
      }
    }
    long groups = bits(firstRows);
    known.put(view, groups);
    remember(new Counted(view, groups, firstRows));
    return groups;
  }

  /** Returns the digits of a view's key, less those that others imply. */
  private List<Digits> digits(View view, long rowsToRead) {
    View needed = view;
    for (int level : view.levels()) {
      if (fixesCoarser(level)) {
        needed = needed.minus(levels.closure(level).minus(View.of(level)));
      }
    }
    List<Digits> digits = new ArrayList<>();
    Map<JoinedRows, List<CodedColumn>> combined = new LinkedHashMap<>();
    long room = memory / Parallel.workers() / JoinedRows.BYTES_TO_COMBINE;
    for (int level : needed.levels()) {
      // Combining reads all of a dimension's rows, which pays only if more facts are read.
      if (column(level) instanceof JoinedColumn joined
          && (combined.containsKey(joined.rows)
              || joined.rows.size() <= Math.min(room, rowsToRead))) {
        room -= combined.containsKey(joined.rows) ? 0 : joined.rows.size();
        combined.computeIfAbsent(joined.rows, unused -> new ArrayList<>()).add(joined.values);
      } else {
        digits.add(column(level));
      }
    }
    combined.forEach((dimension, values) -> digits.add(dimension.combined(values)));
    return digits;
  }

  /** Packs digits into as few 63-bit words as hold them. */
  private static List<List<Digits>> keyWords(List<Digits> digits) {
    List<List<Digits>> words = new ArrayList<>(List.of(new ArrayList<>()));
    long room = Long.MAX_VALUE;
    for (Digits column : digits) {
      if (room < column.codes()) {
        words.add(new ArrayList<>());
        room = Long.MAX_VALUE;
      }
      words.get(words.size() - 1).add(column);
      room /= column.codes();
    }
    return words;
  }

  /**
   * Returns whether the level's value is known to fix those of its coarser levels, as a key does.
   */
  private boolean fixesCoarser(int level) {
    Long groups = known.get(levels.closure(level));
    if (groups == null || levels.closure(level).size() == 1) {
      return false;
    }
    if (used[level] == 0) {
      used[level] = column(level).usedCodes();
    }
    return groups == used[level];
  }

  private long[] candidates(View view) {
    long[] candidates = new long[(rows + 63) / 64];
    Arrays.fill(candidates, -1);
    candidates[candidates.length - 1] >>>= -rows;
    List<Counted> ancestors;
    synchronized (counted) {
      ancestors =
          counted.stream()
              .filter(other -> other.view().answers(view))
              .sorted(Comparator.comparingLong(Counted::groups))
              .limit(ANCESTORS_USED)
              .toList();
    }
    for (Counted ancestor : ancestors) {
      for (int i = 0; i < candidates.length; i++) {
        candidates[i] &= ancestor.firstRows()[i];
      }
    }
    return candidates;
  }

  private void remember(Counted view) {
    if (view.groups() <= (1 - LEAST_SAVING) * rows) {
      synchronized (counted) {
        counted.addLast(view);
        if (counted.size() > Math.min(1024, memory / 4 / (8L * view.firstRows().length))) {
          counted.removeFirst();
        }
      }
    }
  }

  private static int list(long[] marks, int block, int[] indexes) {
    int count = 0;
    int first = block * (BLOCK / 64);
    for (int word = first; word < Math.min(marks.length, first + BLOCK / 64); word++) {
      int base = 64 * (word - first);
      for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
        indexes[count++] = base + Long.numberOfTrailingZeros(bits);
      }
    }
    return count;
  }

  private static void mark(long[] marks, int block, int[] indexes, int[] fresh, int count) {
    for (int i = 0; i < count; i++) {
      int index = indexes[fresh[i]];
      marks[block * (BLOCK / 64) + (index >>> 6)] |= 1L << index;
    }
  }

  private static long bits(long[] marks) {
    long count = 0;
    for (long word : marks) {
      count += Long.bitCount(word);
    }
    return count;
  }
}
