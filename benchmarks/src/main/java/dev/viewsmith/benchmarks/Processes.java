package dev.viewsmith.benchmarks;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Dialects;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Whole runs of the launcher, beside DuckDB on a table that it already holds in memory. */
final class Processes {
  private static final int ROWS = 5_000_000;
  private static final int VIEWS_TIMED = 48;

  private Processes() {}

  static void run(Path scratch) {
    Path cube = Skewed.write(scratch, ROWS);
    Levels levels = CubeReader.read(cube).levels();
    double exact;
    double approximate;
    try (DuckDb database = DuckDb.open(List.of(scratch), Progress.NONE)) {
      database.execute(
          "CREATE TABLE f AS FROM "
              + Dialects.DUCKDB.text(scratch.resolve("skewed-" + ROWS + ".parquet").toString()));
      List<String> keys =
          Skewed.someViews(levels, VIEWS_TIMED).stream()
              .map(view -> String.join(", ", view))
              .toList();
      double scale = levels.viewCount().doubleValue() / VIEWS_TIMED;
      exact =
          scale
              * Benchmarks.seconds(
                  1,
                  () ->
                      keys.forEach(
                          key ->
                              database.query(
                                  "SELECT count(*) FROM (SELECT 1 FROM f GROUP BY " + key + ")")));
      approximate =
          scale
              * Benchmarks.seconds(
                  1,
                  () ->
                      database.query(
                          keys.stream()
                              .map(key -> "approx_count_distinct((" + key + "))")
                              .collect(Collectors.joining(", ", "SELECT ", " FROM f"))));
    }
    Grid table = new Grid("Run", "Seconds", "Times as fast as counting");
    BiConsumer<String, Double> add =
        (name, seconds) ->
            table.add(name, Words.decimal(seconds, 1), Words.decimal(exact / seconds, 0));
    add.accept("DuckDB, exact GROUP BY (scaled up from " + VIEWS_TIMED + " views)", exact);
    add.accept("DuckDB, approx_count_distinct (likewise)", approximate);
    add.accept(
        "`estimate --estimator pcsa`",
        Benchmarks.seconds(5, () -> Benchmarks.viewsmith("estimate", cube, "--estimator", "pcsa")));
    add.accept("`advise`", Benchmarks.seconds(5, () -> Benchmarks.viewsmith("advise", cube)));
    Benchmarks.print("1,536 views of 5M skewed rows", table);
    Path tenfold = Skewed.write(scratch, 10L * ROWS);
    Path wide =
        Skewed.write(
            scratch,
            "wide",
            300_000,
            IntStream.range(0, 30).mapToObj(i -> new int[] {2 + i % 7}).toArray(int[][]::new));
    Grid larger = new Grid("Run", "Seconds");
    larger.add(
        "`estimate --estimator pcsa`, 50M rows",
        Words.decimal(
            Benchmarks.seconds(
                1, () -> Benchmarks.viewsmith("estimate", tenfold, "--estimator", "pcsa")),
            1));
    larger.add(
        "`advise`, 50M rows",
        Words.decimal(Benchmarks.seconds(1, () -> Benchmarks.viewsmith("advise", tenfold)), 1));
    larger.add(
        "`advise --budget 50%`, 30 dimensions, 300,000 rows",
        Words.decimal(
            Benchmarks.seconds(1, () -> Benchmarks.viewsmith("advise", wide, "--budget", "50%")),
            1));
    Benchmarks.print("Larger inputs in the same heap", larger);
  }
}
