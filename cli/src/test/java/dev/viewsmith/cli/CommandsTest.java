package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private static final String CUBE = "example:shukla-1";

  @TempDir Path folder;

  @Test
  void thePlanIsPrintedSavedAndFitsItsSchema() throws IOException {
    Path file = folder.resolve("plan.json");
    String table = Run.of("advise", CUBE, "--budget", "50%", "--pin", "a2", "--out", file).text();
    assertTrue(
        table.contains("shukla_1_by_a2 (pinned)")
            && table.contains("of 30,000 rows used")
            && table.contains("fewer rows read"),
        table);
    PlanSchema.check(Files.readString(file));
  }

  @Test
  void anUnconfirmedPlanSaysSo() throws IOException {
    Run run = Run.of("advise", CUBE, "--budget", "100%", "--no-confirm", "--json");
    assertFalse(run.json().get("confirmed").asBoolean());
    assertTrue(run.err().contains("may miss its budget"));
    PlanSchema.check(run.out());
  }

  @Test
  void oneSeedGivesTheSameBytes() {
    assertEquals(
        Run.of("estimate", CUBE, "--seed", 5, "--json").text(),
        Run.of("estimate", CUBE, "--seed", 5, "--json").text());
    assertNotEquals(
        Run.of("estimate", CUBE, "--seed", 5).text(), Run.of("estimate", CUBE, "--seed", 6).text());
  }

  @ParameterizedTest
  @CsvSource({
    "--budget, plenty, plenty",
    "--estimator, magic, pcsa",
    "--sample, 0, sample",
    "--sample, 150%, 150%",
    "--buckets, 1000, power of two",
    "--max-views, 0, 1 or more",
    "--max-views, many, many",
    "--pin, a9, a0",
    "--selector, x, hru",
    "--budgit, 1%, --budget"
  })
  void aSenselessOptionLeavesAnEarlierPlan(String option, String value, String word)
      throws IOException {
    Path file = Files.writeString(folder.resolve("plan.json"), "earlier");
    Run.of("advise", CUBE, "--out", file, option, value).isMistake(word);
    assertEquals("earlier", Files.readString(file));
  }

  @Test
  void anExampleIsWrittenOutAndRuns() throws IOException {
    assertTrue(Run.of("example").text().contains("foodmart"));
    Run.of("example", "shukla-3", folder).text();
    Path cube = folder.resolve("cube.yaml");
    assertEquals(4, Run.of("estimate", cube, "--json").json().get("views").size());
    Run.of("advise", cube, "--out", cube).isMistake("input");
    Run.of("advise", "example:foodmarket").isMistake("foodmart");
  }

  @Test
  void everyOptionIsInTheHelpAndTheManual() throws IOException {
    assertTrue(Run.of("--version").text().matches("viewsmith \\d+\\.\\d+\\.\\d+\\s*"));
    String manual = Files.readString(Path.of("../docs/commands.md"));
    Viewsmith.commandLine(
            new Console(
                new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), false),
            Viewsmith.COMMANDS)
        .getSubcommands()
        .forEach(
            (name, command) -> {
              String help = Run.of(name, "--help").text();
              assertTrue(manual.contains("`" + name), name);
              command
                  .getCommandSpec()
                  .options()
                  .forEach(
                      option ->
                          assertTrue(
                              help.contains(option.longestName())
                                  && manual.contains(option.longestName()),
                              option.longestName()));
            });
  }

  @Test
  void aComparisonIsWrittenAsCsvAndAPage() throws IOException {
    Path page = folder.resolve("page.html");
    List<String> lines =
        Run.of(
                "compare",
                CUBE,
                "--estimators",
                "pma,kmv",
                "--budget",
                "10%",
                "--budget",
                "1MB",
                "--csv",
                "--report",
                page)
            .text()
            .lines()
            .toList();
    assertEquals(1 + 2 * 2, lines.size());
    assertTrue(
        lines.get(0).startsWith("estimator,meanRatio") && Files.readString(page).contains("<svg"));
  }

  @Test
  void aStateIsMadeOnceAndThenRead() {
    Path state = folder.resolve("state");
    Run.of("estimate", CUBE, "--state", state, "--add", "week.csv").isMistake("no state");
    Run.of("estimate", CUBE, "--state", state, "--estimator", "pma").isMistake("PCSA");
    // A state has no sample of the values, so its bytes are rougher.
    String bytes = " +[\\d.]+ [kM]B";
    assertEquals(
        Run.of("estimate", CUBE, "--estimator", "pcsa").text().replaceAll(bytes, ""),
        Run.of("estimate", CUBE, "--state", state).text().replaceAll(bytes, ""));
    assertTrue(Run.of("advise", CUBE, "--state", state).text().contains("sized by pcsa"));
  }
}
