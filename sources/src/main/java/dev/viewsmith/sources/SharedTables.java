package dev.viewsmith.sources;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sources.jdbc.SourceUrl;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Cubes that one engine can serve, and each of their tables once.
 *
 * @param cubes the cubes, with each file under one location
 */
record SharedTables(List<Cube> cubes, List<TableRef> tables) {
  /** Refuses cubes that read different sources, or one table in two ways. */
  static SharedTables of(List<Cube> given) {
    Cube first = given.get(0);
    for (Cube cube : given) {
      if (!place(cube).equals(place(first))) {
        throw new InputException(
            "The cubes of one plan must share a source, but '"
                + first.name()
                + "' reads "
                + place(first)
                + " and '"
                + cube.name()
                + "' reads "
                + place(cube)
                + ".");
      }
    }
    List<Cube> cubes =
        first.source() == null && given.size() > 1
            ? given.stream().map(cube -> moved(cube, first.folder())).toList()
            : given;
    Map<String, TableRef> tables = new LinkedHashMap<>();
    for (Cube cube : cubes) {
      for (TableRef table : cube.tables()) {
        if (!tables.computeIfAbsent(table.location(), unused -> table).equals(table)) {
          throw new InputException(
              "The cube '"
                  + cube.name()
                  + "' reads "
                  + table.location()
                  + " with other options than an earlier cube does. Give it the same in each.");
        }
      }
    }
    return new SharedTables(cubes, List.copyOf(tables.values()));
  }

  static String place(Cube cube) {
    if (cube.source() == null) {
      return "files";
    }
    SourceUrl url = new SourceUrl(cube.source());
    return url.duckDbFile()
        .map(file -> cube.folder().resolve(file).toAbsolutePath().normalize().toString())
        .orElseGet(url::toString);
  }

  /** Returns the same cube as a file in another folder would say it. */
  private static Cube moved(Cube cube, Path folder) {
    return cube.mapTables(
            table -> table.at(Locations.relative(folder, cube.folder(), table.location())))
        .in(
            folder,
            cube.workloads().stream()
                .map(file -> Locations.relative(folder, cube.folder(), file))
                .toList());
  }
}
