package dev.viewsmith.spark;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Dialects;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Spark SQL, with progress, cancelling and failures in one line. */
record SparkDatabase(SparkSession spark, Progress progress) implements Database, AutoCloseable {
  private static final long POLL_MILLISECONDS = 100;

  @Override
  public Dialect dialect() {
    return Dialects.SPARK;
  }

  private JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /**
   * Runs a trivial job, since a cluster that offers no executor would let the first real one wait
   * for ever.
   */
  void awaitExecutors(int seconds) {
    Future<Long> first = context().parallelize(List.of(1), 1).countAsync();
    run(
        "Starting Spark",
        () -> {
          try {
            return first.get(seconds, TimeUnit.SECONDS);
          } catch (TimeoutException e) {
            throw new RunException(
                "Spark gave no executor within "
                    + seconds
                    + " seconds. Check that the cluster has free workers, and that they can reach"
                    + " this machine.",
                e);
          }
        });
  }

  /** Runs Spark jobs as one task. */
  <T> T run(String title, Callable<T> work) {
    Task.checkCancelled(progress);
    ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
    var unused =
        watcher.scheduleWithFixedDelay(
            () -> poll(title), POLL_MILLISECONDS, POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
    try {
      return work.call();
    } catch (InputException | RunException | Refusal e) {
      throw e;
    } catch (Exception e) {
      Task.checkCancelled(progress);
      // A classified error is the data's or the SQL's fault. Any other is the cluster's.
      boolean refused =
          causes(e)
              .anyMatch(
                  cause ->
                      cause instanceof SparkThrowable error
                          && error.getSqlState() != null
                          && error.getSqlState().matches("22.*|42.*|0A.*|KD.*"));
      throw refused ? new Refusal(brief(e)) : new RunException("Spark failed: " + brief(e), e);
    } finally {
      watcher.shutdownNow();
      progress.update(title, 1);
    }
  }

  private void poll(String title) {
    if (progress.isCancelled()) {
      context().cancelAllJobs();
    }
    Arrays.stream(context().statusTracker().getActiveStageIds())
        .mapToObj(context().statusTracker()::getStageInfo)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(
            stage ->
                progress.update(
                    title, 0.99 * stage.numCompletedTasks() / Math.max(1, stage.numTasks())));
  }

  private static Stream<Throwable> causes(Throwable e) {
    return Stream.iterate(e, Objects::nonNull, Throwable::getCause);
  }

  static String brief(Throwable e) {
    Throwable telling =
        causes(e)
            .filter(cause -> cause instanceof SparkThrowable error && error.getCondition() != null)
            .reduce((outer, inner) -> inner)
            .orElse(e);
    return Words.brief(
        String.valueOf(telling.getMessage())
            .strip()
            .lines()
            .findFirst()
            .orElse("")
            .replaceFirst("^\\[[A-Z_.0-9]+] ", "")
            .replaceFirst(" SQLSTATE: .*", ""),
        300);
  }

  /** Returns DuckDB's name for a column's type. */
  static String type(StructField field) {
    String type = field.dataType().sql();
    return Map.of(
            "STRING",
            "VARCHAR",
            "INT",
            "INTEGER",
            "TIMESTAMP",
            "TIMESTAMPTZ",
            "TIMESTAMP_NTZ",
            "TIMESTAMP")
        .getOrDefault(type, type);
  }

  static Rows heading(Dataset<Row> result) {
    return new Rows(
        List.of(result.columns()),
        Arrays.stream(result.schema().fields()).map(SparkDatabase::type).toList(),
        List.of());
  }

  @Override
  public void execute(String sql) {
    run("Running on Spark", () -> spark.sql(sql).collectAsList());
  }

  @Override
  public Rows query(String sql) {
    return read(sql);
  }

  @Override
  public Rows read(String sql, Consumer<@Nullable Object[]> consumer) {
    return run(
        "Reading on Spark",
        () -> {
          Dataset<Row> result = spark.sql(sql);
          result
              .collectAsList()
              .forEach(
                  row ->
                      consumer.accept(
                          IntStream.range(0, row.length()).mapToObj(row::get).toArray()));
          return heading(result);
        });
  }

  @Override
  public void close() {
    spark.stop();
  }
}
