package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitTest {
  @TempDir Path folder;

  @Test
  void foodMartsJoinsAndProductHierarchyAreFoundWithNoHelp() throws IOException {
    Run.of("example", "foodmart", folder).text();
    Path cube = folder.resolve("inferred.yaml");
    Run.of("init", folder, "--out", cube).text();
    String text = Files.readString(cube);
    assertEquals(6, text.split("keys:", -1).length - 1, text);
    assertTrue(
        text.contains(
                "product_class.product_subcategory, product_class.product_category,"
                    + " product_class.product_department, product_class.product_family]")
            && text.contains("sum(unit_sales)")
            && text.contains("identifiers"),
        text);
    assertEquals(
        86_837,
        Run.of(
                "estimate",
                cube,
                "--sample",
                100,
                "--containing",
                "product_id,customer_id,store_id",
                "--json")
            .json()
            .get("factRows")
            .asInt());
    Run.of("init", folder, "--out", cube).isMistake("exists");
  }

  @Test
  void aDataFileNeedsNoCube() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("sales.csv"),
            IntStream.range(0, 900)
                .mapToObj(
                    i ->
                        i
                            + ";t"
                            + i % 30
                            + ";l"
                            + i % 3
                            + ";"
                            + (10 + i % 19)
                            + ".01.2024;"
                            + i
                            + ",5\n")
                .collect(Collectors.joining("", "id;Town;Land;Day;Unit Price\n", "")));
    Run run = Run.of("advise", file, "--json");
    assertEquals("[\"Town\",\"Land\"]", run.json().at("/cube/dimensions/town").toString());
    assertTrue(
        run.json().at("/cube/measures").has("Unit Price") && run.err().contains("DD.MM.YYYY"),
        run.err());
  }
}
