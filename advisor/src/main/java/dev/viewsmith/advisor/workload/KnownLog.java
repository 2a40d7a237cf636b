package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.log.LoggedQueries;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A log that has been read already.
 *
 * @param files where it was read from; none for the queries that a plan has saved
 */
public record KnownLog(List<Path> files, List<LoggedQueries.Entry> entries) {
  public static final KnownLog NONE = new KnownLog(List.of(), List.of());

  /**
   * Returns the log to plan for.
   *
   * @param asked the files that a request names. Where it names none at all, this log's come first,
   *     then the cubes' own, and last a plan's saved queries.
   */
  public List<LoggedQueries.Entry> entries(
      @Nullable List<Path> asked, List<Cube> cubes, Progress progress) {
    if (!files.isEmpty() && (asked == null || asked.equals(files))) {
      return entries;
    }
    List<Path> wanted = asked != null ? asked : ownFiles(cubes);
    return asked == null && wanted.isEmpty()
        ? entries
        : LoggedQueries.of(wanted, cubes.get(0).source(), progress);
  }

  /** A log that several cubes name is read once, so that its calls count once. */
  private static List<Path> ownFiles(List<Cube> cubes) {
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Cube cube : cubes) {
      for (String name : cube.workloads()) {
        Path file = cube.folder().resolve(name);
        files.putIfAbsent(
            Files.exists(file) ? file.toAbsolutePath().normalize() : Path.of(name), file);
      }
    }
    return List.copyOf(files.values());
  }
}
