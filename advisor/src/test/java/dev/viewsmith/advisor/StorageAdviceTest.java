package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageAdviceTest {
  @TempDir Path folder;

  private Plan plan() {
    Disk.write(
        folder.resolve("q.sql"),
        "select b, sum(x) from f where b = 7 group by b; select a, b, sum(x) from f where a = 3"
            + " group by a, b");
    try (Advisor advisor =
        Advisor.open(
            Cubes.of(
                folder,
                "SELECT range % 101 AS a, range % 103 AS b, 1 AS x FROM range(21000)",
                "dimensions: {a: a, b: b}"))) {
      return advisor.advise(
          AdviceRequest.defaults()
              .withBudget(Budget.parse("100%"))
              .withMaxViews(1)
              .withWorkloads(List.of(folder.resolve("q.sql")))
              .withPinned(List.of("a", "b")));
    }
  }

  @Test
  void postgresUsesTheSpines() throws IOException, SQLException {
    Plan plan = plan();
    try (Connection postgres = Engines.withExport(plan, "postgres")) {
      Engines.execute(
          postgres,
          plan.export(ExportRequest.to("postgres").withScript("drop")).text()
              + plan.export(ExportRequest.to("postgres").withIndexes()).text());
      String rewritten =
          plan.rewrite(List.of("select sum(x) from f where b = 7"), "postgres")
              .queries()
              .get(0)
              .rewritten();
      assertTrue(
          Engines.query(postgres, "EXPLAIN " + rewritten)
              .rows()
              .toString()
              .contains("f_by_a_b_b_idx"));
    }
    try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:")) {
      Engines.execute(duckdb, plan.export(ExportRequest.to("duckdb").withIndexes()).text());
      assertEquals(
          List.of(0L, 0L),
          Engines.query(duckdb, "SELECT a, b FROM f_by_a_b LIMIT 1").rows().get(0));
    }
  }

  @Test
  void everyLayoutIsMeasuredOnTheRealCells() {
    try (PlanRunner runner = PlanRunner.open(plan(), Progress.NONE)) {
      Layouts.ViewLayout view = runner.layout("10%").views().get(0);
      assertEquals(
          5,
          view.candidates().stream()
              .filter(candidate -> candidate.leftOut() == null && candidate.queryCells() >= 1)
              .count());
      assertTrue(
          view.candidates().get(0).bytes() == 8 * 101 * 103
              && view.candidates().stream()
                  .anyMatch(candidate -> candidate.layout().equals(view.layout())));
      assertThrows(InputException.class, () -> runner.layout("often"));
    }
  }
}
