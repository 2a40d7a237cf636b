package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.draw.CubeDrawing;
import dev.viewsmith.sources.draw.Origin;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.log.LoggedQueries;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The cubes that a log shows in some data, with their tables still open. */
public record DrawnCubes(Source source, KnownLog log) {
  /**
   * Reads a log, opens the tables that it names, and draws a cube for each of its fact tables.
   *
   * @param sparkMaster the Spark master that reads the tables, if any
   */
  public static DrawnCubes of(
      DataLocation data, List<Path> workloads, @Nullable String sparkMaster, Progress progress) {
    List<LoggedQueries.Entry> entries = LoggedQueries.of(workloads, data.source(), progress);
    Catalog catalog = data.open(entries, sparkMaster, progress);
    List<Cube> cubes;
    try {
      cubes =
          CubeDrawing.draw(
              catalog,
              new Origin(
                  data.folder(),
                  data.source(),
                  data.driver(),
                  workloads.stream().map(Path::toString).toList()),
              entries,
              progress);
    } catch (RuntimeException | Error e) {
      catalog.close();
      throw e;
    }
    progress.note(
        "Drew "
            + (cubes.size() == 1 ? "a cube" : cubes.size() + " cubes")
            + " from the log: "
            + cubes.stream()
                .map(
                    cube ->
                        cube.name()
                            + " ("
                            + Words.count(cube.joins().size(), "join")
                            + ", "
                            + Words.count(cube.levels().size(), "level")
                            + ")")
                .collect(Collectors.joining(", "))
            + ".");
    return new DrawnCubes(Source.over(catalog, cubes), new KnownLog(workloads, entries));
  }
}
