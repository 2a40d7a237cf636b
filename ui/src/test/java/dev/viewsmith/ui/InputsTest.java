package dev.viewsmith.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputsTest {
  @Test
  void aPasswordIsNeitherShownNorKept(@TempDir Path folder) {
    for (String url :
        List.of(
            "postgres://me:hunter2@127.0.0.1/shop",
            "jdbc:postgresql://127.0.0.1/shop?password=hunter2")) {
      Inputs inputs = new Inputs(List.of(url), List.of(Path.of("pg_stat_statements"))).absolute();
      new Recent(folder.resolve("recent")).add(inputs);
      String command = new Settings().commandLine(inputs);
      assertFalse((command + inputs).contains("hunter2"), command);
      assertTrue(
          command.contains("${PGPASSWORD}") && command.endsWith("--workload pg_stat_statements"),
          command);
    }
    assertFalse(Files.exists(folder.resolve("recent")));
  }

  @Test
  void droppedQueriesAreTheLog() {
    assertEquals(
        new Inputs(List.of("shop.duckdb"), List.of(Path.of("Queries.SQL"))),
        Inputs.ofFiles(List.of(Path.of("Queries.SQL"), Path.of("shop.duckdb"))));
  }
}
