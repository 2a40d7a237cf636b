package dev.viewsmith.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every field that a release wrote is still written, with the same JSON type. */
class ReleasedJsonTest {
  private static final Path FIRST = Path.of("src/test/resources/released/1");
  private static final Path BUILT = Path.of("src/test/resources/released/built");
  private static final Path CUBE = BUILT.resolve("cube.yaml");
  private static final Path PLAN = BUILT.resolve("plan.json");

  @TempDir Path folder;

  private final Set<String> lines = new TreeSet<>();

  /** Returns a query that views serve and one that they cannot, so that both kinds are written. */
  private Path mixedQueries() throws IOException {
    return Files.writeString(
        folder.resolve("mixed.sql"),
        "select channel, count(*) from sales group by 1; select median(qty) from sales;");
  }

  private void collect(Object... command) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of(command));
    arguments.add("--json");
    JsonNode document = Run.of(arguments.toArray()).json();
    lines.add(Baseline.offer("$.format", "is " + document.get("format").asText()));
    lines.add(Baseline.offer("$.version", "is " + document.get("version")));
    walk("$", document);
  }

  private void walk(String path, JsonNode value) {
    lines.add(Baseline.offer(path, value.getNodeType().name().toLowerCase(Locale.ROOT)));
    if (value.isArray()) {
      value.forEach(item -> walk(path + "[]", item));
    }
    value.properties().forEach(field -> walk(path + "." + field.getKey(), field.getValue()));
  }

  @Test
  void plan() throws IOException {
    collect("advise", CUBE, "--workload", mixedQueries(), "--pin", "channel", "--exclude", "band");
    collect("advise", FIRST.resolve("cube.yaml"), "--estimator", "pcsa", "--budget", "10kB");
    Baseline.check("plan.txt", lines);
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "quasi-cube", "sample"})
  void planWithSummaries(String form) throws IOException {
    collect(
        "advise", FIRST.resolve("cube.yaml"), "--budget", "50%", "--error", "20%", "--form", form);
    Baseline.check("plan-" + form + ".txt", lines);
  }

  @Test
  void sizes() throws IOException {
    collect("estimate", CUBE);
    collect("estimate", CUBE, "--estimator", "pcsa", "--buckets", 64);
    Baseline.check("sizes.txt", lines);
  }

  @Test
  void comparison() throws IOException {
    collect("compare", CUBE, "--estimators", "pma,pcsa", "--trials", 1, "--views", 20);
    Baseline.check("comparison.txt", lines);
  }

  @Test
  void rewrites() throws IOException {
    collect("rewrite", PLAN, mixedQueries());
    Baseline.check("rewrites.txt", lines);
  }

  @Test
  void answers() throws IOException {
    collect("query", PLAN, mixedQueries());
    collect(
        "query", FIRST.resolve("histogram.json"), FIRST.resolve("queries.sql"), "--approximate");
    Baseline.check("answers.txt", lines);
  }

  @Test
  void verification() throws IOException {
    collect("verify", PLAN, "--workload", mixedQueries());
    Baseline.check("verification.txt", lines);
  }

  @Test
  void layouts() throws IOException {
    collect("layout", FIRST.resolve("histogram.json"));
    Baseline.check("layouts.txt", lines);
  }
}
