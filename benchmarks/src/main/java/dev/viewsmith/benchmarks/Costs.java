package dev.viewsmith.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.cost.Clock;
import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.Scan;
import dev.viewsmith.advisor.cost.Step;
import dev.viewsmith.advisor.cost.Work;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.TableSurvey;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.rewrite.Flattened;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.table.Table;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits the time of each step in each engine to random queries, and tells how well the times that
 * are shipped foretell those.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals only index the fitted times.
final class Costs {
  private static final int RUNS = 3;
  private static final int ANCHORS = 2;

  /** A query's steps, and its least microseconds in a few runs. */
  record Run(Work work, double microseconds) {}

  private Costs() {}

  static void run(Path scratch) throws IOException {
    Map<Engine, List<Run>> runs = new EnumMap<>(Engine.class);
    Path file = scratch.resolve("trips.duckdb");
    Path folder = Files.createDirectory(scratch.resolve("parquet"));
    execute(
        "jdbc:duckdb:" + file,
        Stream.concat(
                Trips.tables(4_000_000).stream(),
                Stream.concat(Trips.FACTS.stream(), Stream.of("zones", "drivers", "riders"))
                    .map(
                        table ->
                            "COPY "
                                + table
                                + " TO "
                                + Dialects.DUCKDB.text(
                                    folder.resolve(table + ".parquet").toString())))
            .toList());
    runs.put(Engine.DUCKDB, measure(file.toString(), null, 400));
    try (EmbeddedPostgres server =
        EmbeddedPostgres.builder()
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setServerConfig("shared_buffers", "512MB")
            .setServerConfig("jit", "off")
            .start()) {
      String url = "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres?user=postgres";
      execute(
          url,
          Stream.of(
                  Trips.tables(1_000_000).stream(),
                  Trips.FACTS.stream()
                      .flatMap(
                          table ->
                              Stream.of(
                                  "CREATE INDEX ON " + table + " (started)",
                                  "CREATE INDEX ON " + table + " (rider)")),
                  Stream.of("zones", "drivers", "riders")
                      .map(table -> "ALTER TABLE " + table + " ADD PRIMARY KEY (id)"),
                  Stream.of("VACUUM ANALYZE"))
              .flatMap(each -> each)
              .toList());
      runs.put(Engine.POSTGRES, measure(url, null, 240));
    }
    runs.put(Engine.SPARK, measure(folder.toString(), "local[" + Parallel.workers() + "]", 80));
    print(runs);
  }

  private static void execute(String url, List<String> statements) {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  static List<Run> measure(String data, @Nullable String master, int count) {
    List<String> queries = Trips.queries(count, 1);
    DataLocation location = DataLocation.of(List.of(data));
    try (Catalog catalog =
        location.open(
            queries.stream().map(sql -> new LoggedQueries.Entry(sql, 1, null)).toList(),
            master,
            Progress.NONE)) {
      Database database = catalog.database();
      Engine engine = Engine.of(database.dialect());
      Map<String, Star> stars = new HashMap<>();
      for (Table table :
          catalog.tables().stream().filter(each -> Trips.FACTS.contains(each.name())).toList()) {
        stars.put(
            table.name(),
            catalog
                .stars(
                    List.of(
                        new Cube(
                            table.name(),
                            location.folder(),
                            location.source(),
                            null,
                            List.of(),
                            catalog.reference(table),
                            List.of(),
                            new Levels(
                                Stream.of("kind", "city", "seats", "km", "zone")
                                    .map(level -> Dimension.ofColumns(level, level))
                                    .toList()),
                            List.of())))
                .get(0));
      }
      Star star = requireNonNull(stars.get("trips"));
      Clock clock =
          new Clock(
              engine,
              catalog.tables().stream()
                  .collect(
                      Collectors.toMap(
                          Table::location,
                          table ->
                              TableSurvey.of(catalog, table, Set.copyOf(table.columnNames())))));
      List<Run> runs = new ArrayList<>();
      for (String sql : queries) {
        Flattened query = Flattened.all(star, sql).get(0);
        Star own = requireNonNull(stars.get(query.tables().values().iterator().next().name()));
        runs.add(
            new Run(
                Scan.of(engine, query, clock.tables(), own)
                    .orElseThrow()
                    .work()
                    .add(Step.STATEMENT, 1),
                least(() -> database.read(sql, row -> {}))));
      }
      for (int constant = 0; constant < count / 20; constant++) {
        String sql = "SELECT " + constant;
        runs.add(
            new Run(new Work().add(Step.STATEMENT, 1), least(() -> database.read(sql, row -> {}))));
      }
      for (String levels :
          List.of(
              "kind, zone",
              "city, zone",
              "city, km",
              "km, zone, seats",
              "kind, city, zone",
              "city, km, zone")) {
        runs.add(build(database, clock, star, levels, data));
      }
      return runs;
    }
  }

  private static Run build(Database database, Clock clock, Star star, String levels, String data) {
    String query =
        "SELECT " + levels + ", count(*) AS n, sum(fare) AS fare FROM trips GROUP BY " + levels;
    long rows = database.query("SELECT count(*) FROM (" + query + ") AS v").number(0).longValue();
    View view = star.cube().levels().view(List.of(levels.split(", ", -1)));
    List<Integer> order = Arrays.stream(view.levels()).boxed().toList();
    String name = "by_" + levels.replace(", ", "_");
    double time =
        1e6
            * Benchmarks.seconds(
                1,
                () -> {
                  String sorted = name + " AS " + query + " ORDER BY " + levels;
                  switch (clock.engine()) {
                    case DUCKDB -> database.execute("CREATE TEMP TABLE " + sorted);
                    case POSTGRES ->
                        execute(
                            data,
                            List.of(
                                "CREATE TEMP TABLE " + sorted,
                                "CREATE INDEX ON " + name + " (" + levels + ")"));
                    case SPARK -> database.execute("CACHE TABLE " + sorted);
                  }
                });
    return new Run(
        clock.build(
            star,
            view,
            rows,
            2,
            new Layout(order, clock.engine().isColumnar() ? List.of() : List.of(order))),
        time);
  }

  private static double least(Runnable work) {
    return 1e6
        * IntStream.range(0, RUNS)
            .mapToDouble(run -> Benchmarks.seconds(1, work))
            .min()
            .orElseThrow();
  }

  /**
   * Returns each step's microseconds. It lowers the generalised Kullback-Leibler divergence of the
   * ratios to 1 by multiplicative steps, which keep every time above 0 and leave the foretold times
   * unbiased.
   */
  static double[] fit(Engine engine, List<Run> measured) {
    // Each shipped time counts as a few runs, so that steps which these queries cannot tell apart
    // stay near it.
    List<Run> runs =
        Stream.concat(
                measured.stream(),
                Stream.of(Step.values())
                    .flatMap(
                        step ->
                            Collections.nCopies(
                                ANCHORS,
                                new Run(new Work().add(step, 1), engine.microseconds(step)))
                                .stream()))
            .toList();
    double[] times = new double[Step.values().length];
    Arrays.setAll(times, step -> engine.microseconds(Step.values()[step]));
    for (int round = 0; round < 5000; round++) {
      double[] foretold = runs.stream().mapToDouble(run -> foretell(run, times)).toArray();
      for (Step step : Step.values()) {
        double above = 1e-300;
        double below = 1e-300;
        for (int i = 0; i < runs.size(); i++) {
          above += runs.get(i).work().count(step) / foretold[i];
          below += runs.get(i).work().count(step) / runs.get(i).microseconds();
        }
        times[step.ordinal()] *= above / below;
      }
    }
    return times;
  }

  static double foretell(Run run, double[] times) {
    double sum = 0;
    for (Step step : Step.values()) {
      sum += run.work().count(step) * times[step.ordinal()];
    }
    return sum;
  }

  static void print(Map<Engine, List<Run>> runs) {
    Grid steps =
        new Grid(
            Stream.concat(Stream.of("Step"), runs.keySet().stream().map(Engine::toString))
                .toArray(String[]::new));
    List<double[]> fitted =
        runs.entrySet().stream().map(each -> fit(each.getKey(), each.getValue())).toList();
    for (Step step : Step.values()) {
      steps.add(
          Stream.concat(
                  Stream.of(step.name()),
                  fitted.stream().map(times -> Words.decimal(1000 * times[step.ordinal()], 3)))
              .toArray());
    }
    Benchmarks.print("The nanoseconds of each step that fit this run", steps);
    Grid errors =
        new Grid(
            "Engine",
            "Queries",
            "Median error",
            "Nine in ten within",
            "All together, foretold over measured");
    runs.forEach(
        (engine, all) -> {
          double[] factors =
              all.stream()
                  .mapToDouble(
                      run ->
                          Math.exp(
                              Math.abs(
                                  Math.log(engine.microseconds(run.work()) / run.microseconds()))))
                  .sorted()
                  .toArray();
          errors.add(
              engine,
              all.size(),
              Words.decimal(factors[factors.length / 2], 2) + "x",
              Words.decimal(factors[factors.length * 9 / 10], 2) + "x",
              Words.decimal(
                  all.stream().mapToDouble(run -> engine.microseconds(run.work())).sum()
                      / all.stream().mapToDouble(Run::microseconds).sum(),
                  2));
        });
    Benchmarks.print("The times that are shipped, against this run", errors);
  }
}
