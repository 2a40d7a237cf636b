package dev.viewsmith.sources.engine;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.estimators.coded.CodedColumn;
import dev.viewsmith.estimators.coded.ExactCounts;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Counts the views within one dimension of a database's star. The database gives the groups of the
 * finest once, and all coarser ones are counted here from those.
 */
final class DimensionCounts {
  /** For fewer views, a query each is no slower than sorting and fetching their groups. */
  private static final int FEWEST_VIEWS = 3;

  /** More groups than this take longer to sort and fetch than a few queries do. */
  private static final int MOST_GROUPS = 500_000;

  /**
   * The most codes that are fetched at once. Each takes four bytes, and as many again when coded.
   */
  private static final long MOST_CODES = Runtime.getRuntime().maxMemory() / 64;

  /** The groups of a view, ready to count. There are none where it has too many. */
  private record Fetched(View view, Optional<ExactCounts> counts) {}

  private final Star star;
  private final Database database;
  private final List<KeyedLevels> keyed;
  private final Map<View, Fetched> byDimension = new HashMap<>();

  DimensionCounts(Star star, Database database) {
    this.star = star;
    this.database = database;
    keyed = KeyedLevels.of(star);
  }

  /** Returns the groups of those views that it can count sooner than a query each would. */
  Map<View, Long> count(List<View> views, Progress progress) {
    Map<View, Long> counts = new HashMap<>();
    for (View dimension : star.cube().levels().byDimension()) {
      List<View> inside =
          views.stream().filter(view -> !view.isTotal() && dimension.answers(view)).toList();
      View finest = inside.stream().reduce(View.TOTAL, View::union);
      Fetched fetched = byDimension.get(dimension);
      if (fetched == null || !fetched.view().answers(finest)) {
        if (inside.size() < FEWEST_VIEWS) {
          continue;
        }
        fetched = new Fetched(finest, fetch(finest));
        byDimension.put(dimension, fetched);
      }
      fetched
          .counts()
          .ifPresent(
              counter -> {
                long[] groups = counter.count(inside, Task.silenced(progress));
                IntStream.range(0, groups.length)
                    .forEach(i -> counts.put(inside.get(i), groups[i]));
              });
    }
    return counts;
  }

  /** Returns SQL for the distinct keys that decide a view, if such can stand for the fact table. */
  Optional<String> keysOf(View view) {
    return keyed.stream()
        .filter(group -> group.levels().answers(view))
        .findFirst()
        .map(
            group ->
                "(SELECT DISTINCT "
                    + group.keyList(star.dialect())
                    + " FROM "
                    + StarSql.name(star.fact(), star.dialect())
                    + ")");
  }

  /** Values come as their ranks, so the database alone decides which are equal. */
  private Optional<ExactCounts> fetch(View view) {
    int[] levels = view.levels();
    List<String> names = Arrays.stream(levels).mapToObj(level -> "l" + level).toList();
    List<int[]> groups = new ArrayList<>();
    database.read(
        "WITH viewsmith_groups AS (SELECT DISTINCT * FROM ("
            + new StarSql(star)
                .select(Arrays.stream(levels).mapToObj(star.levels()::get).toList(), keysOf(view))
            + ") AS f("
            + String.join(", ", names)
            + ")) SELECT "
            + names.stream()
                .map(name -> "dense_rank() OVER (ORDER BY " + name + ")")
                .collect(Collectors.joining(", "))
            + " FROM viewsmith_groups WHERE (SELECT count(*) FROM viewsmith_groups) <= "
            + Math.min(MOST_GROUPS, MOST_CODES / levels.length),
        row ->
            groups.add(
                Arrays.stream(row)
                    .mapToInt(rank -> ((Number) requireNonNull(rank)).intValue() - 1)
                    .toArray()));
    if (groups.isEmpty()) {
      return Optional.empty();
    }
    Arena arena = Arena.inHeap();
    Map<Integer, CodedColumn> columns = new HashMap<>();
    for (int i = 0; i < levels.length; i++) {
      int place = i;
      int[] codes = groups.stream().mapToInt(group -> group[place]).toArray();
      CodedColumn column =
          CodedColumn.ofNumbers(arena, codes.length, Arrays.stream(codes).max().orElseThrow() + 1);
      column.set(0, codes);
      columns.put(levels[i], column);
    }
    return Optional.of(new ExactCounts(star.cube().levels(), groups.size(), columns));
  }
}
