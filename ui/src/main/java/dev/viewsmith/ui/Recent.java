package dev.viewsmith.ui;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Disk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files opened last, kept in the user's cache folder. */
record Recent(Path file) {
  private static final int MOST = 6;

  List<String> list() {
    try {
      return Files.readAllLines(file).stream().filter(path -> new File(path).exists()).toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  void add(Path opened) {
    try {
      Disk.createFolder(Disk.folderOf(file));
      Disk.write(
          file,
          Stream.concat(Stream.of(opened.toAbsolutePath().normalize().toString()), list().stream())
              .distinct()
              .limit(MOST)
              .collect(Collectors.joining("\n")));
    } catch (InputException | RunException e) {
      // The list is a convenience, and a home folder that cannot be written must not stop the work.
    }
  }
}
