package dev.viewsmith.advisor.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.cubefile.CubeText;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sql.write.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;

/** Saves cubes in a folder, a file for each. */
public final class CubeFiles {

  private CubeFiles() {}

  /** Writes every file or none, and replaces only those that it wrote itself. */
  public static List<Path> save(List<Cube> cubes, Path folder) {
    Names names = new Names(List.of());
    Path base = folder.toAbsolutePath().normalize();
    Map<Path, String> files = new LinkedHashMap<>();
    for (Cube cube : cubes) {
      UnaryOperator<String> relocate = path -> Locations.relative(base, cube.folder(), path);
      files.put(
          folder.resolve(names.plain(cube.name()) + ".yaml"),
          marked(
              CubeText.of(
                  cube,
                  relocate,
                  cube.workloads().stream()
                      .map(
                          log ->
                              Files.exists(cube.folder().resolve(log)) ? relocate.apply(log) : log)
                      .toList())));
    }
    Disk.createFolder(folder);
    for (Path file : files.keySet()) {
      if (Files.exists(file) && !isDrawn(file)) {
        throw new InputException(
            file
                + " exists, and is not as viewsmith saved it. Move it away, or name another"
                + " folder.");
      }
      Disk.checkWritable(file);
    }
    files.forEach(Disk::write);
    return List.copyOf(files.keySet());
  }

  /** The first line tells by a checksum whether the rest has been edited. */
  private static String marked(String text) {
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(UTF_8));
    return String.format(
        Locale.ROOT,
        "# Saved by viewsmith (%08x). Once edited, it is never overwritten.\n%s",
        sum.getValue(),
        text);
  }

  private static boolean isDrawn(Path file) {
    try {
      String text = new String(Files.readAllBytes(file), UTF_8);
      return text.equals(marked(text.substring(text.indexOf('\n') + 1)));
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
  }
}
