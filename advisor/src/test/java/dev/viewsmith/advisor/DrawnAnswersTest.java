package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every query that drawn cubes serve gives the engine's own answer, also with constants that the
 * log never had. {@code -Dviewsmith.seed=N} tries other logs.
 */
class DrawnAnswersTest {
  private static final int SHAPES = 16;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"duckdb, 1", "postgres, 2"})
  void servedQueriesGiveTheEnginesAnswers(String engine, long offset)
      throws IOException, SQLException {
    long seed = Long.getLong("viewsmith.seed", 0) * 2 + offset;
    String url =
        engine.equals("postgres")
            ? Engines.postgresUrl()
            : "jdbc:duckdb:" + folder.resolve("trips.duckdb");
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(connection, RandomLog.TABLES + "analyze");
    }
    Path log =
        Files.writeString(folder.resolve("log.sql"), String.join(";\n", queries(seed, 1, 2)));
    Plan plan;
    try (Advisor advisor = Advisor.open(List.of(url), List.of(log), Progress.NONE)) {
      plan =
          advisor.advise(
              AdviceRequest.defaults().withCost("rows").withBudget(Budget.parse("400%")));
    }
    try (Connection connection = DriverManager.getConnection(url)) {
      Engines.execute(connection, plan.export(ExportRequest.to(engine)).text());
      int served = Engines.checkRewrites(connection, plan.rewrite(queries(seed, 1, 3), engine));
      assertTrue(served >= SHAPES, "only " + served + " of " + 2 * SHAPES + " were served");
    }
  }

  /** Returns the same shapes twice, with each seed's constants. */
  private static List<String> queries(long seed, long first, long second) {
    return Stream.of(first, second)
        .flatMap(constants -> new RandomLog(seed, seed * 31 + constants).queries(SHAPES).stream())
        .toList();
  }
}
