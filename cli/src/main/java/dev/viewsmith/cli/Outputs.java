package dev.viewsmith.cli;

import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;

/** Checks on where results are to go, made before any long work. */
final class Outputs {
  private Outputs() {}

  /** Refuses a file that cannot be written, or that is the command's own input. */
  static void check(Path file, String input) {
    Disk.checkWritable(file);
    if (!input.startsWith(Examples.PREFIX)
        && file.toAbsolutePath().normalize().equals(Path.of(input).toAbsolutePath().normalize())) {
      throw new InputException(
          file + " is this command's input, and would be lost. Name another file.");
    }
  }
}
