package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a plan of two cubes, from the files with which format version 2 was released. */
class SeveralCubesTest {
  private static final Path RELEASED = Path.of("src/test/resources/released/2");
  private static final Path PLAN = RELEASED.resolve("plan.json");
  private static final Path SALES = RELEASED.resolve("sales.yaml");
  private static final Path REFUNDS = RELEASED.resolve("refunds.yaml");

  @TempDir Path folder;

  @Test
  void adviseEndsWithWhatIsServedAndWhatIsNot() throws IOException {
    Path file = folder.resolve("plan.json");
    String text =
        Run.of("advise", SALES, REFUNDS, "--budget", "5%", "--cost", "rows", "--out", file).text();
    assertEquals(
        """
        Views serve 3 of 4 calls (75.0%), and the whole log reads 7.9 times fewer rows.
          Cube     Calls  Served  By view (calls)
          sales        2       2  #1 (1), #2 (1)
          refunds      3       2  #3 (1), #4 (1)

        What the log still spends its rows on:
          87.9%, in 1 call: it uses the column day\
        """,
        text.substring(text.indexOf("Views serve"), text.indexOf(", which is not a level")));
    PlanSchema.check(Files.readString(file));
    PlanSchema.check(Files.readString(PLAN));
  }

  @Test
  void commandsKeepToTheCubeThatIsPicked() throws IOException {
    String script = Run.of("export", PLAN, "--to", "postgres", "--cube", "sales").text();
    assertTrue(script.contains("sales_by_city") && !script.contains("refunds"), script);
    assertEquals(
        List.of("sales_by_channel", "sales_by_city"),
        Run.of("verify", PLAN, "--cube", "sales", "--json")
            .json()
            .get("views")
            .findValuesAsText("name"));
    assertEquals(
        80, Run.of("estimate", PLAN, "--cube", "refunds", "--json").json().get("factRows").asInt());
    assertTrue(Run.of("estimate", PLAN).err().contains("--cube, from: sales, refunds"));
    Run.of("layout", PLAN, "--cube", "sale").isMistake("Did you mean 'sales'?");
    Run.of("advise", SALES, REFUNDS, "--pin", "city").isMistake("sales:city");
    Run.of("advise", SALES, REFUNDS, "--state", folder.resolve("s"))
        .isMistake("one cube at a time");
  }

  @Test
  void aDamagedPlanSaysWhatItLacks() throws IOException {
    String plan = Files.readString(PLAN);
    Path file = folder.resolve("damaged.json");
    for (String field : List.of("cubes", "candidates")) {
      Files.writeString(file, plan.replaceFirst("\"" + field + "\"", "\"other\""));
      Run.of("export", file, "--to", "duckdb").isMistake("it has no '" + field + "'");
    }
    Files.writeString(file, plan.replaceFirst("\"version\": 2", "\"version\": 3"));
    Run.of("export", file, "--to", "duckdb").isMistake("Upgrade viewsmith");
  }
}
