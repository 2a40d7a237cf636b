package dev.viewsmith.sources.files;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sql.ir.Identifier;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells which of some files and folders are the tables that a log names. */
public final class LoggedFiles {
  private final Path folder;
  private final List<String> given;

  /** Takes files, globs and folders, whose paths are relative to a folder. */
  public LoggedFiles(Path folder, List<String> given) {
    this.folder = folder;
    this.given = given;
  }

  /**
   * Returns a table for each name that one of the files has. Each data file or sub-folder of a
   * folder may be a table, and so may the folder itself, whose files are then its parts.
   */
  public List<TableRef> named(List<List<Identifier>> names, Progress progress) {
    List<String> inside = given.stream().flatMap(this::entries).distinct().toList();
    Map<String, TableRef> tables = new LinkedHashMap<>();
    for (List<Identifier> name : names) {
      find(inside, last(name))
          .ifPresent(
              location ->
                  tables.merge(
                      location,
                      table(location, name),
                      (first, next) -> first.option("schema").isPresent() ? first : next));
    }
    if (!tables.isEmpty()) {
      return List.copyOf(tables.values());
    }
    // An export is seldom named as its table is.
    if (given.size() == 1
        && (inside.size() == 1
            || TableFiles.tablesIn(folder.resolve(given.get(0)).toString()).count() == 1)
        && names.stream().map(name -> Words.fold(last(name))).distinct().count() == 1) {
      String location = inside.size() == 1 ? inside.get(0) : given.get(0);
      progress.note("Took " + location + " for the table " + last(names.get(0)) + ".");
      return List.of(table(location, names.get(0)));
    }
    throw WantedTables.noneNamed(
        names, inside.stream().map(location -> TableRef.of(location).name()).distinct().toList());
  }

  private Stream<String> entries(String location) {
    File file =
        new File(location).isAbsolute() ? new File(location) : new File(folder.toFile(), location);
    if (!file.isDirectory()) {
      return Stream.of(location);
    }
    List<String> found =
        TableFiles.entries(file)
            .map(
                name ->
                    location.equals(".") ? name : location.replaceFirst("[/\\\\]*$", "/") + name)
            .toList();
    if (found.isEmpty()) {
      throw new InputException(
          "The folder "
              + location
              + " holds no CSV, TSV, JSON Lines, Excel or Parquet file. For a DuckDB file, name the"
              + " file itself.");
    }
    return found.stream();
  }

  private Optional<String> find(List<String> inside, String name) {
    List<String> entries = inside.stream().filter(location -> isCalled(location, name)).toList();
    List<String> wholes =
        given.stream().filter(location -> isCalled(location, name)).distinct().toList();
    List<String> found = entries.size() == 1 || wholes.isEmpty() ? entries : wholes;
    if (found.size() > 1) {
      throw new InputException(
          "The table "
              + name
              + " could be "
              + found.get(0)
              + " or "
              + found.get(1)
              + ". Name only the files to read, or give the parts of one table as a glob in"
              + " quotes.");
    }
    return found.stream().findFirst();
  }

  /** A file goes by its name up to the first dot, or up to its extension. */
  private boolean isCalled(String location, String name) {
    String whole =
        location.matches(".*\\.[/\\\\]*")
            ? folder.resolve(location).normalize().toString()
            : location;
    return Stream.of(
            TableRef.of(whole).name(),
            whole.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)\\.\\w+(\\.gz)?$", ""))
        .anyMatch(own -> Words.fold(own).equals(Words.fold(name)));
  }

  private static TableRef table(String location, List<Identifier> name) {
    Map<String, String> options = new HashMap<>();
    if (!Words.fold(TableRef.of(location).name()).equals(Words.fold(last(name)))) {
      options.put("name", last(name));
    }
    if (name.size() > 1 && !name.get(name.size() - 2).text().equalsIgnoreCase("main")) {
      options.put("schema", name.get(name.size() - 2).text());
    }
    return new TableRef(location, options, Map.of());
  }

  private static String last(List<Identifier> name) {
    return name.get(name.size() - 1).text();
  }
}
