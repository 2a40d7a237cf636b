package dev.viewsmith.examples;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.jdbc.DuckDb;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A ready cube, or a database and its log, with a value for each of its settings.
 *
 * @param settings such as {@code scale}, by name
 * @param input the file that commands are given: a cube file, or a database
 */
public record Example(
    String name, String description, Map<String, Double> settings, String input, Writer writer) {
  /** The name of the log beside an example's database. */
  static final String LOG_FILE = "queries.sql";

  /** The name of the cube file in an example's folder. */
  public static final String CUBE_FILE = "cube.yaml";

  /** Changes whenever an example's files do, so that an older copy in the cache is not used. */
  private static final int EDITION = 2;

  /** Writes an example's files. */
  @FunctionalInterface
  public interface Writer {
    void write(ExampleFolder folder, Map<String, Double> settings) throws IOException;
  }

  public Example {
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
  }

  Example(String name, String description, Map<String, Double> settings, Writer writer) {
    this(name, description, settings, CUBE_FILE, writer);
  }

  /** Returns the log that goes with its input, unless that is a cube file, which names its own. */
  public List<Path> workloads(Path inputFile) {
    return input.equals(CUBE_FILE) ? List.of() : List.of(inputFile.resolveSibling(LOG_FILE));
  }

  /** Returns the name with its settings, as in {@code tpch,scale=0.1}. */
  public String fullName() {
    return name
        + settings.entrySet().stream()
            .map(
                setting ->
                    ","
                        + setting.getKey()
                        + "="
                        + BigDecimal.valueOf(setting.getValue())
                            .stripTrailingZeros()
                            .toPlainString())
            .collect(Collectors.joining());
  }

  /** Returns its input in the user's cache folder, where the example is unpacked once. */
  public Path cached(Progress progress) {
    Path folder =
        Disk.cacheFolder()
            .resolve("examples-" + EDITION)
            .resolve(fullName().replace(',', '-').replace('=', '-'));
    if (!Files.exists(folder.resolve(input))) {
      progress.note("Unpacking the example " + fullName() + " into " + folder);
      write(folder, true, progress);
    }
    return folder.resolve(input);
  }

  /** Writes the example into a folder, overwriting nothing, and returns its input. */
  public Path writeTo(Path folder, Progress progress) {
    write(folder, false, progress);
    return folder.resolve(input);
  }

  /** The input is moved into place last, so a folder that has it is whole. */
  private void write(Path folder, boolean overwrite, Progress progress) {
    checkFree(folder.resolve(input), overwrite);
    Path draft = folder.toAbsolutePath().resolve(".draft-" + UUID.randomUUID());
    Disk.createFolder(draft);
    try {
      try (DuckDb database = DuckDb.open(List.of(draft), progress)) {
        writer.write(new ExampleFolder(draft, database, progress), settings);
      }
      List<Path> files;
      try (Stream<Path> listed = Files.list(draft)) {
        files =
            listed
                .map(draft::relativize)
                .sorted(Comparator.comparing(file -> file.endsWith(input)))
                .toList();
      }
      files.forEach(file -> checkFree(folder.resolve(file), overwrite));
      for (Path file : files) {
        Files.move(draft.resolve(file), folder.resolve(file), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new RunException("Cannot write the example to " + folder + ": " + Disk.reason(e), e);
    } finally {
      Disk.deleteTree(draft);
    }
  }

  private static void checkFree(Path file, boolean overwrite) {
    if (!overwrite && Files.exists(file)) {
      throw new InputException(file + " exists already. Name another folder.");
    }
  }
}
