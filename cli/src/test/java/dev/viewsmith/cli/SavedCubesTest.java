package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cube files that {@code advise DATA --workload LOG --cubes DIR} saves. */
class SavedCubesTest {
  @TempDir Path folder;

  @BeforeEach
  void writeDataAndLog() throws IOException {
    Files.createDirectory(folder.resolve("data"));
    write("Sales", 600);
    write("refunds", 300);
    Files.writeString(
        folder.resolve("data/shops.csv"), "id,city\n0,Oslo\n1,Oslo\n2,Rome\n3,Rome\n");
    Files.writeString(
        folder.resolve("log.sql"),
        """
        select city, sum(total) from shops join sales on shop = id group by 1;
        select kind, sum(total) from sales group by 1;
        select shop, sum(total) from refunds group by 1;
        """);
  }

  private void write(String table, int rows) throws IOException {
    Files.writeString(
        folder.resolve("data/" + table + ".csv"),
        IntStream.range(0, rows)
            .mapToObj(i -> i % 5 + ",k" + i % 3 + "," + i)
            .collect(Collectors.joining("\n", "shop,kind,total\n", "\n")));
  }

  private Run draw() {
    return Run.of(
        "advise",
        folder.resolve("data"),
        "--workload",
        folder.resolve("log.sql"),
        "--cubes",
        folder.resolve("cubes"),
        "--cost",
        "rows",
        "--json");
  }

  @Test
  void theyGiveTheSamePlanInTheOrderOfTheirNames() throws IOException {
    JsonNode drawn = draw().json();
    JsonNode read =
        Run.of(
                "advise",
                folder.resolve("cubes/refunds.yaml"),
                folder.resolve("cubes/sales.yaml"),
                "--cost",
                "rows",
                "--json")
            .json();
    assertEquals(3, drawn.get("views").size());
    for (String part : List.of("views", "budget", "cost", "queries")) {
      assertEquals(drawn.required(part), read.required(part), part);
    }
  }

  @Test
  void anEditedOneIsNeverOverwritten() throws IOException {
    String plan = draw().text();
    assertEquals(plan, draw().text());
    Path sales = folder.resolve("cubes/sales.yaml");
    Path refunds = folder.resolve("cubes/refunds.yaml");
    String edited = Files.readString(sales).replace("sum_total", "revenue");
    Files.writeString(sales, edited);
    Files.delete(refunds);
    draw().isMistake("sales.yaml exists, and is not as viewsmith saved it");
    assertEquals(edited, Files.readString(sales));
    assertFalse(Files.exists(refunds));
  }
}
