package dev.viewsmith.spark;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.SqlFacts;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/**
 * Facts on Spark. Each partition runs the scan kernel, and the sketches are merged in a tree, so no
 * fact row is shuffled. A task's result depends on its rows alone and replaces that of a failed
 * attempt, so a retry counts nothing twice.
 */
final class SparkFacts extends SqlFacts {
  /**
   * Long partitions let sketches skip more rows, and a few for each core still balance the load.
   */
  private static final int PARTITIONS_PER_CORE = 4;

  /** Spark copies each row once for each grouping set, and numbers the sets by up to 64 columns. */
  private static final int SETS_PER_QUERY = 32;

  private static final int MOST_GROUPED = 63;

  private final SparkDatabase database;

  SparkFacts(Star star, SparkDatabase database) {
    super(
        star,
        database,
        (share, seed) -> Optional.of(sampled(star.fact(), share, seed)),
        database.progress());
    this.database = database;
  }

  static String sampled(Table table, double share, long seed) {
    return "(SELECT * FROM "
        + StarSql.name(table, Dialects.SPARK)
        + " TABLESAMPLE ("
        + BigDecimal.valueOf(Math.min(100, 100 * share)).toPlainString()
        + " PERCENT) REPEATABLE ("
        + Math.floorMod(seed, Integer.MAX_VALUE)
        + "))";
  }

  @Override
  public List<Sketch> sketch(ScanJob job, Progress progress) {
    return ask(
        () ->
            database.run(
                job.title(),
                () -> {
                  JavaRDD<Row> rows =
                      database
                          .spark()
                          .sql(select(job.levels(), Optional.empty()))
                          .javaRDD()
                          .coalesce(
                              PARTITIONS_PER_CORE
                                  * database.spark().sparkContext().defaultParallelism());
                  return PartitionScan.sketch(rows, job);
                }));
  }

  @Override
  public long[] count(List<View> views, Progress progress) {
    Task task = Task.start(progress, "Counting " + Words.count(views.size(), "view"), views.size());
    LongStream counts = LongStream.empty();
    for (int from = 0; from < views.size(); from += SETS_PER_QUERY) {
      List<View> some = views.subList(from, Math.min(views.size(), from + SETS_PER_QUERY));
      int[] levels = some.stream().reduce(View.TOTAL, View::union).levels();
      counts =
          LongStream.of(
              LongStream.concat(
                      counts,
                      Arrays.stream(
                          levels.length == 0 || levels.length > MOST_GROUPED
                              ? super.count(some, progress)
                              : countTogether(some, levels)))
                  .toArray());
      task.advance(some.size());
    }
    return counts.toArray();
  }

  private long[] countTogether(List<View> views, int[] levels) {
    Function<int[], String> names =
        some ->
            Arrays.stream(some).mapToObj(level -> "l" + level).collect(Collectors.joining(", "));
    String sets =
        views.stream()
            .distinct()
            .map(view -> "(" + names.apply(view.levels()) + ")")
            .collect(Collectors.joining(", "));
    Map<Object, Object> counts = new HashMap<>();
    ask(() ->
            database.query(
                "SELECT id, count(*) FROM (SELECT CAST(grouping_id() AS BIGINT) AS id FROM ("
                    + select(levels, Optional.empty())
                    + ") AS f("
                    + names.apply(levels)
                    + ") GROUP BY "
                    + names.apply(levels)
                    + " GROUPING SETS ("
                    + sets
                    + ")) GROUP BY id"))
        .rows()
        .forEach(row -> counts.put(row.get(0), row.get(1)));
    // A set's number has a bit for each column that it leaves out, the first column's highest.
    return views.stream()
        .mapToLong(
            view ->
                (Long)
                    requireNonNull(
                        counts.get(
                            Arrays.stream(levels)
                                .mapToLong(level -> view.has(level) ? 0 : 1)
                                .reduce(0, (id, bit) -> 2 * id + bit))))
        .toArray();
  }
}
