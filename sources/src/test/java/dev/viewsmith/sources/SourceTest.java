package dev.viewsmith.sources;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.cubefile.CubeReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceTest {
  @TempDir Path folder;

  private Cube cube(String place, String text) {
    return CubeReader.parse("cube.yaml", text + "\ndimensions: {k: k}", folder.resolve(place));
  }

  @Test
  void cubesOfSeveralFoldersShareTheirTables() {
    new Scratch(folder)
        .write("a/sales.csv", "k\n1\n2\n2\n")
        .write("b/refunds.csv", "k\n007\n")
        .write("a/shops.csv", "id\n1\n2\n");
    try (Source source =
        Source.open(
            List.of(
                cube("a", "fact: sales.csv\njoins: {s: {table: shops.csv, keys: {k: id}}}"),
                cube("b", "fact: refunds.csv\njoins: {s: {table: ../a/shops.csv, keys: {k: id}}}")),
            Progress.NONE)) {
      assertEquals(
          List.of(3L, 1L),
          source.stars().stream().map(star -> source.facts(star).rowCount()).toList());
      assertEquals(source.stars().get(0).described(), source.stars().get(1).described());
      assertEquals(
          List.of("sales VARCHAR", "shops VARCHAR", "refunds VARCHAR"),
          source.star().described().stream()
              .map(table -> table.name() + " " + table.columns().get(0).type())
              .toList());
    }
  }

  @Test
  void cubesMustShareTheirSourceAndItsOptions() {
    Cube files = cube("a", "fact: sales.csv");
    Map.of(
            "source: postgres://me:hunter2@127.0.0.1/shop\nfact: sales",
            "must share a source",
            "fact: {table: sales.csv, separator: ';'}",
            "other options")
        .forEach(
            (other, words) -> {
              String message =
                  assertThrows(
                          InputException.class,
                          () -> Source.open(List.of(files, cube("a", other)), Progress.NONE))
                      .getMessage();
              assertTrue(message.contains(words) && !message.contains("hunter2"), message);
            });
  }
}
