package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands speak in time where the plan does, and otherwise in rows. */
class TimeTextTest {
  @TempDir Path folder;

  private String advise(String option, String value) {
    Disk.write(
        folder.resolve("sales.csv"),
        IntStream.range(0, 20_000)
            .mapToObj(i -> i % 7 + "," + i % 101 + "\n")
            .collect(Collectors.joining("", "shop,amount\n", "")));
    Disk.write(
        folder.resolve("log.sql"),
        "SELECT shop AS \"<b>\", sum(amount) FROM sales GROUP BY shop;\n".repeat(50)
            + "SELECT * FROM sales LIMIT 1;\n");
    return Run.of(
            "advise",
            folder.resolve("sales.csv"),
            "--workload",
            folder.resolve("log.sql"),
            "--explain",
            "shop",
            "--out",
            folder.resolve("plan.json"),
            option,
            value)
        .text();
  }

  private static void has(String text, String... patterns) {
    for (String pattern : patterns) {
      assertTrue(Pattern.compile(pattern).matcher(text).find(), pattern + " in " + text);
    }
  }

  @Test
  void inTime() throws IOException {
    String text = advise("--refreshes", "2");
    has(
        text,
        "Saves +Refresh\n1 +sales_by_shop .* ms +[\\d.]+ ms\n",
        "Time +the log is foretold",
        "Upkeep .* in the time that the log covers",
        "spends its time on",
        "the log would take [\\d.]+ ms");
    assertFalse(text.contains("fewer rows"), text);
    Path page = folder.resolve("plan.html");
    has(
        Run.of("verify", folder.resolve("plan.json"), "--report", page).text(),
        "Calls +Measured +Foretold +Query\n +50 .*→.*→",
        "the plan foretold \\d");
    String html = Files.readString(page);
    has(html, "What was measured", "Time saved by view", "&lt;b&gt;");
    assertFalse(html.contains("\"<b>") || html.contains("NaN"));
  }

  @Test
  void inRows() {
    has(
        advise("--cost", "rows"),
        "Benefit +Built from",
        "fewer rows read",
        "times fewer rows",
        "spends its rows on");
    has(
        Run.of("verify", folder.resolve("plan.json")).text(),
        "Calls +Measured +Query",
        "rows read predict");
  }
}
