package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.viewsmith.advisor.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that a released version wrote must open, whole, in every later one. */
class ReleasedFilesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  private void copy(int version) throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/released/" + version))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  /** Later releases may add fields, but must keep each one that was written. */
  private static void assertHolds(JsonNode old, JsonNode now, String path) {
    if (old.isObject()) {
      old.properties()
          .forEach(
              field ->
                  assertHolds(
                      field.getValue(), now.path(field.getKey()), path + "/" + field.getKey()));
    } else if (old.isArray()) {
      assertEquals(old.size(), now.size(), path);
      IntStream.range(0, old.size())
          .forEach(i -> assertHolds(old.get(i), now.get(i), path + "/" + i));
    } else {
      assertEquals(old, now, path);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "quasi-cube", "sample"})
  void aPlanKeepsEveryFieldAndStillAnswers(String form) throws IOException {
    copy(1);
    Path plan = folder.resolve(form + ".json");
    Plan.read(plan).save(folder.resolve("again.json"));
    assertHolds(
        JSON.readTree(plan.toFile()), JSON.readTree(folder.resolve("again.json").toFile()), "");
    Run.of("verify", plan).text();
    Path queries = folder.resolve("queries.sql");
    JsonNode exact = Run.of("query", plan, queries, "--json").json().at("/results/0");
    JsonNode rough =
        Run.of("query", plan, queries, "--json", "--approximate").json().at("/results/0");
    assertTrue(exact.get("view").isTextual() && rough.get("approximate").asBoolean());
    assertEquals("Köln", rough.at("/rows/0/0").asText());
    assertEquals(
        exact.at("/rows/0/1").asDouble(),
        rough.at("/rows/0/1").asDouble(),
        rough.at("/maxErrors/0").asDouble() + 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "deletable"})
  void aStateStillMergesWithTodaysHashes(String kind) throws IOException {
    copy(1);
    Path cube = folder.resolve("cube.yaml");
    Path state = folder.resolve(kind + ".sketches");
    JsonNode fresh =
        Run.of("estimate", cube, "--estimator", "pcsa", "--buckets", 64, "--json")
            .json()
            .get("views");
    assertEquals(fresh, Run.of("estimate", cube, "--state", state, "--json").json().get("views"));
    JsonNode twice =
        Run.of("estimate", cube, "--state", state, "--add", folder.resolve("sales.csv"), "--json")
            .json();
    assertEquals(1200, twice.get("factRows").asInt());
    assertEquals(fresh.findValues("rows"), twice.get("views").findValues("rows"));
  }

  @Test
  void aPlanOfSeveralCubesKeepsEveryFieldAndStillAnswers() throws IOException {
    copy(2);
    Path plan = folder.resolve("plan.json");
    Plan.read(plan).save(folder.resolve("again.json"));
    assertHolds(
        JSON.readTree(plan.toFile()), JSON.readTree(folder.resolve("again.json").toFile()), "");
    Run.of("verify", plan).text();
    JsonNode results =
        Run.of("query", plan, folder.resolve("queries.sql"), "--json", "--approximate")
            .json()
            .get("results");
    assertEquals(JSON.readTree("[\"sales_by_city\", \"refunds_by_city\"]"), results.at("/0/views"));
    assertEquals(JSON.readTree("[\"Köln\", 3588]"), results.at("/0/rows/0"));
    assertTrue(results.at("/2/approximate").asBoolean());
  }
}
