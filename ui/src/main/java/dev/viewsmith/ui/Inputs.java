package dev.viewsmith.ui;

import dev.viewsmith.sources.DataLocation;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What to open, as {@code advise} takes it: data and its log, cube files, a plan or an example. As
 * text, it never shows a password.
 *
 * @param workloads the logs, where {@code none} sets the cubes' own aside
 */
public record Inputs(List<String> names, List<Path> workloads) {
  public Inputs {
    names = List.copyOf(names);
    workloads = List.copyOf(workloads);
  }

  static Inputs of(String name) {
    return new Inputs(List.of(name), List.of());
  }

  /**
   * Takes files that were dropped or chosen together. Those named as SQL or as logs are the log.
   */
  static Inputs ofFiles(List<Path> files) {
    List<Path> logs =
        files.stream()
            .filter(file -> file.toString().matches("(?is).*\\.(sql|log)(\\.gz)?"))
            .toList();
    return new Inputs(
        files.stream().filter(file -> !logs.contains(file)).map(Path::toString).toList(), logs);
  }

  /** Returns the logs to read. */
  List<Path> logs() {
    return workloads.stream().filter(log -> !log.toString().equals(Settings.NO_WORKLOAD)).toList();
  }

  private static boolean isUrl(String name) {
    return name.startsWith("jdbc:") || name.contains("://");
  }

  /** Returns whether all of it is files and folders that exist. */
  boolean isOnDisk() {
    return !names.isEmpty()
        && names.stream().allMatch(name -> !isUrl(name) && new File(name).exists())
        && logs().stream().allMatch(Files::exists);
  }

  /** Returns the same in a form that holds in any working folder. */
  Inputs absolute() {
    return new Inputs(
        names.stream()
            .map(name -> new File(name).exists() ? absolute(Path.of(name)).toString() : name)
            .toList(),
        workloads.stream().map(log -> Files.exists(log) ? absolute(log) : log).toList());
  }

  private static Path absolute(Path file) {
    return file.toAbsolutePath().normalize();
  }

  /** Returns the names, with a variable in place of any password. */
  List<String> safeNames() {
    return names.stream()
        .map(name -> isUrl(name) ? DataLocation.of(List.of(name)).toString() : name)
        .toList();
  }

  @Override
  public String toString() {
    return String.join(", ", safeNames());
  }
}
