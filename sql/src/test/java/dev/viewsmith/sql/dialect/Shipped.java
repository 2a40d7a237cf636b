package dev.viewsmith.sql.dialect;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Keeps the lists that ship with each dialect equal to what its engine says. */
public final class Shipped {
  private static final String PROPERTY = "viewsmith.regenerate";

  private Shipped() {}

  /** Compares a list with the engine's lines, or writes those if the property is set. */
  public static void check(String file, List<String> lines) throws IOException {
    if (Boolean.getBoolean(PROPERTY)) {
      Path path = Path.of("../sql/src/main/resources/dev/viewsmith/sql/dialect", file);
      Files.writeString(
          path,
          "# From the engine's own catalog. To renew it, run the tests with -D"
              + PROPERTY
              + "=true.\n"
              + String.join("\n", lines)
              + "\n");
      return;
    }
    Set<String> shipped = Set.copyOf(Resources.lines(file));
    Set<String> current = Set.copyOf(lines);
    List<String> differing =
        Stream.concat(shipped.stream(), current.stream())
            .filter(line -> shipped.contains(line) != current.contains(line))
            .sorted()
            .toList();
    assertEquals(
        List.of(),
        differing,
        file + " is out of date. Run this test with -D" + PROPERTY + "=true.");
  }
}
