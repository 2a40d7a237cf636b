package dev.viewsmith.sources.engine;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.estimators.scan.RowScan;
import dev.viewsmith.estimators.scan.Scan;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Facts that stay in a database: it samples and counts them, and scans are streamed. */
public class SqlFacts implements Facts {
  /** A Bernoulli sample is drawn this many standard deviations too large, and then cut to size. */
  private static final double SURPLUS = 6;

  /** Gives SQL for the fact table with each row kept by chance, if the engine can draw that. */
  public interface Sampler {
    Optional<String> sampled(double share, long seed);
  }

  private final Star star;
  private final StarSql sql;
  private final Database database;
  private final Sampler sampler;
  private final long rows;
  private final List<Integer> widths;

  /** It is null for other databases than PostgreSQL, which may not have the SQL that it needs. */
  private final @Nullable DimensionCounts dimensions;

  public SqlFacts(Star star, Database database, Sampler sampler, Progress progress) {
    this.star = star.in(database.dialect());
    sql = new StarSql(this.star);
    this.database = database;
    this.sampler = sampler;
    dimensions = database.catalogs().isPresent() ? new DimensionCounts(this.star, database) : null;
    StarChecks checks = new StarChecks(star, database);
    List<String> types = checks.levelTypes();
    progress.update("Measuring " + star.fact().location(), 0);
    rows =
        ask(() ->
                database.query(
                    "SELECT count(*) FROM " + StarSql.name(star.fact(), database.dialect())))
            .number(0)
            .longValue();
    widths = checks.widths(this.star.levels(), types);
    progress.update("Measuring " + star.fact().location(), 1);
  }

  /** Runs work on the data, and names the level that is at fault if the engine refuses it. */
  protected final <T> T ask(Supplier<T> work) {
    try {
      return work.get();
    } catch (Database.Refusal e) {
      throw new StarChecks(star, database).blame(e);
    }
  }

  @Override
  public long rowCount() {
    return rows;
  }

  @Override
  public int width(int level) {
    return widths.get(level);
  }

  /** Returns a query for some levels of every row, with other SQL standing for the fact table. */
  protected final String select(int[] levels, Optional<String> facts) {
    return sql.select(
        levels.length == 0
            ? List.of(Exprs.ONE)
            : Arrays.stream(levels).mapToObj(star.levels()::get).toList(),
        facts);
  }

  @Override
  public Sample sample(int size, long seed, Progress progress) {
    int[] levels = star.cube().levels().finest().levels();
    List<long[]> drawn = new ArrayList<>();
    for (double wanted = size + SURPLUS * (Math.sqrt(size) + 2); drawn.size() < size; wanted *= 2) {
      Optional<String> sampled = sampler.sampled(Math.min(1, wanted / (double) rows), seed);
      long[] positions = sampled.isPresent() ? null : Sample.positions(size, rows, seed);
      Task task =
          Task.start(
              progress, "Sampling " + Words.count(size, "row"), positions == null ? size : rows);
      long[] seen = {0};
      drawn.clear();
      ask(
          () ->
              database.read(
                  select(levels, sampled),
                  row -> {
                    if (positions == null
                        || (drawn.size() < size && positions[drawn.size()] == seen[0])) {
                      drawn.add(Arrays.stream(row).mapToLong(ValueHash::ofObject).toArray());
                    }
                    if (++seen[0] % Scan.BATCH_ROWS == 0) {
                      task.advance(Scan.BATCH_ROWS);
                    }
                  }));
      task.advance(rows);
      if (drawn.size() < size && (positions != null || wanted >= (double) rows)) {
        throw new RunException(
            "The table " + star.fact().location() + " changed while it was read.");
      }
    }
    // Sorting makes the cut the same in whatever order the rows came.
    drawn.sort(Arrays::compare);
    long[] kept = Sample.positions(size, drawn.size(), seed);
    return new Sample(
        size,
        Arrays.stream(levels)
            .mapToObj(
                level -> {
                  Map<Long, Integer> codes = new HashMap<>();
                  return Arrays.stream(kept)
                      .mapToInt(
                          row ->
                              codes.computeIfAbsent(
                                  drawn.get((int) row)[level], unused -> codes.size()))
                      .toArray();
                })
            .toArray(int[][]::new));
  }

  @Override
  public List<Sketch> sketch(ScanJob job, Progress progress) {
    Task task = Task.start(progress, job.title(), rows);
    RowScan scan = new RowScan(job, true, task::advance);
    ask(
        () ->
            database.read(
                select(job.levels(), Optional.empty()), row -> scan.add(column -> row[column])));
    return scan.finish();
  }

  @Override
  public long[] count(List<View> views, Progress progress) {
    Task task = Task.start(progress, "Counting " + Words.count(views.size(), "view"), views.size());
    Map<View, Long> counts =
        new HashMap<>(dimensions == null ? Map.of() : ask(() -> dimensions.count(views, progress)));
    return views.stream()
        .mapToLong(
            view -> {
              long groups = counts.computeIfAbsent(view, this::count);
              task.advance(1);
              return groups;
            })
        .toArray();
  }

  private long count(View view) {
    List<Expr> keys =
        Arrays.stream(view.levels())
            .mapToObj(star.levels()::get)
            .filter(key -> key.contains(Expr.Column.class))
            .distinct()
            .toList();
    if (keys.isEmpty()) {
      return 1;
    }
    String groups =
        Optional.ofNullable(dimensions)
            .flatMap(each -> each.keysOf(view))
            .map(
                facts ->
                    "SELECT DISTINCT * FROM (" + sql.select(keys, Optional.of(facts)) + ") AS f")
            .orElseGet(() -> sql.groupBy(keys, keys.size()));
    return ask(() -> database.query("SELECT count(*) FROM (" + groups + ") AS g"))
        .number(0)
        .longValue();
  }
}
