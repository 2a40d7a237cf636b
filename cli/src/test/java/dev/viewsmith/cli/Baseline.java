package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What releases have promised, as lines of the form {@code owner: fact}.
 *
 * <p>Most lines offer something, and must stay true. A fact that starts with {@code requires} asks
 * something of the user instead. It may go, but an owner that was released may not gain one.
 */
final class Baseline {
  /** The system property that adds today's new lines to the files. It removes none. */
  private static final String EXTEND = "baseline.extend";

  private static final Path FOLDER = Path.of("src/test/resources/released/surface");

  private Baseline() {}

  static String offer(String owner, String fact) {
    return owner + ": " + fact;
  }

  static String demand(String owner, String fact) {
    return offer(owner, "requires " + fact);
  }

  /** Requires today's lines to break nothing in a file. */
  static void check(String name, Collection<String> today) throws IOException {
    Path file = FOLDER.resolve(name);
    Set<String> released = new TreeSet<>(Files.readAllLines(file));
    assertEquals("", String.join("\n", breaks(released, today)), "This breaks " + file);
    if (Boolean.getBoolean(EXTEND)) {
      released.addAll(today);
      Files.writeString(file, String.join("\n", released) + "\n");
    }
  }

  static List<String> breaks(Collection<String> released, Collection<String> today) {
    Set<String> owners = released.stream().map(Baseline::owner).collect(Collectors.toSet());
    return Stream.concat(
            released.stream()
                .filter(line -> !isDemand(line) && !today.contains(line))
                .map(line -> "gone: " + line),
            today.stream()
                .filter(
                    line ->
                        isDemand(line) && owners.contains(owner(line)) && !released.contains(line))
                .map(line -> "new: " + line))
        .toList();
  }

  private static String owner(String line) {
    return line.substring(0, line.indexOf(": "));
  }

  private static boolean isDemand(String line) {
    return line.startsWith(demand(owner(line), ""));
  }
}
