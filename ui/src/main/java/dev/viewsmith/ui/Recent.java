package dev.viewsmith.ui;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files opened last, kept in the user's cache folder. A database's URL is never kept, since it
 * may hold a password.
 */
record Recent(Path file) {
  private static final int MOST = 6;

  /** A line has its names and then its logs, with a tab between any two. */
  private static final String BEFORE_LOG = "\t--workload\t";

  List<Inputs> list() {
    try {
      return Files.readAllLines(file).stream().map(Recent::read).filter(Inputs::isOnDisk).toList();
    } catch (IOException | InvalidPathException e) {
      return List.of();
    }
  }

  private static Inputs read(String line) {
    List<String> parts = List.of(line.split(BEFORE_LOG, -1));
    return new Inputs(
        List.of(parts.get(0).split("\t", -1)), parts.stream().skip(1).map(Path::of).toList());
  }

  private static String line(Inputs inputs) {
    return String.join("\t", inputs.names())
        + inputs.workloads().stream().map(log -> BEFORE_LOG + log).collect(Collectors.joining());
  }

  void add(Inputs opened) {
    if (!opened.isOnDisk()) {
      return;
    }
    try {
      Disk.createFolder(Disk.folderOf(file));
      Disk.write(
          file,
          Stream.concat(Stream.of(opened.absolute()), list().stream())
              .distinct()
              .limit(MOST)
              .map(Recent::line)
              .collect(Collectors.joining("\n")));
    } catch (InputException | RunException e) {
      // The list is a convenience, and a home folder that cannot be written must not stop the work.
    }
  }
}
