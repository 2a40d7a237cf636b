package dev.viewsmith.benchmarks;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeReader;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/** Sketching on Spark, beside Spark's own approx_count_distinct at the same error. */
final class OnSpark {
  private static final int VIEWS_TIMED = 8;

  private OnSpark() {}

  static void run(Path scratch) {
    Grid table =
        new Grid("Rows", "viewsmith, s", "approx_count_distinct, s", "Bytes to the driver");
    for (long rows : new long[] {1_000_000, 5_000_000}) {
      Path cube = Skewed.write(scratch, rows);
      Levels levels = CubeReader.read(cube).levels();
      try (Advisor advisor =
          Advisor.openOnSpark(cube, "local[" + Parallel.workers() + "]", Progress.NONE)) {
        Sizing pcsa = Sizing.defaults().withEstimator("pcsa");
        advisor.estimate(pcsa.withSeed(0), advisor.levels());
        AtomicLong bytes = new AtomicLong();
        SparkSession spark = SparkSession.active();
        spark
            .sparkContext()
            .addSparkListener(
                new SparkListener() {
                  @Override
                  public void onTaskEnd(SparkListenerTaskEnd end) {
                    bytes.addAndGet(end.taskMetrics().resultSize());
                  }
                });
        double ours = Benchmarks.seconds(1, () -> advisor.estimate(pcsa));
        long sent = bytes.get();
        String sql =
            Skewed.someViews(levels, VIEWS_TIMED).stream()
                .map(
                    view ->
                        "approx_count_distinct(xxhash64(" + String.join(", ", view) + "), 0.0122)")
                .collect(Collectors.joining(", ", "SELECT ", " FROM `skewed-" + rows + "`"));
        double theirs =
            Benchmarks.seconds(1, () -> spark.sql(sql).collectAsList())
                * levels.viewCount().doubleValue()
                / VIEWS_TIMED;
        table.add(rows, Words.decimal(ours, 1), Words.decimal(theirs, 0), sent);
      }
    }
    Benchmarks.print(
        "1,536 views on Spark in local mode (Spark's own time is scaled up from "
            + VIEWS_TIMED
            + " views)",
        table);
  }
}
