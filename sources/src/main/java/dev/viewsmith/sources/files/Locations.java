package dev.viewsmith.sources.files;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Where a cube file says that its tables are. */
public final class Locations {
  private Locations() {}

  /**
   * Returns a location that is relative to {@code base} as seen from another folder. A glob is not
   * a path on every system, so only the part before its first wildcard is moved.
   */
  public static String relative(Path from, Path base, String given) {
    if (isRemote(given) || isCatalogName(base, given)) {
      return given;
    }
    String location = given.replace('\\', '/');
    String fixed = location.replaceFirst("[^/]*[*?].*", "");
    Path start = from.toAbsolutePath().normalize();
    Path target = base.resolve(fixed).toAbsolutePath().normalize();
    String path =
        (Objects.equals(start.getRoot(), target.getRoot()) ? start.relativize(target) : target)
            .toString()
            .replace(File.separatorChar, '/');
    String glob = location.substring(fixed.length());
    return glob.isEmpty() && path.isEmpty()
        ? "."
        : path + (glob.isEmpty() || path.isEmpty() ? "" : "/") + glob;
  }

  /** Returns whether a location can only be a table of a cluster's catalog, and no file. */
  public static boolean isCatalogName(Path folder, String location) {
    return location.matches("\\w+(\\.\\w+){0,2}")
        && !TableFiles.isData(Path.of(location))
        && !Files.exists(folder.resolve(location));
  }

  /** Returns whether a location is a URL, such as one of S3 or HDFS. */
  public static boolean isRemote(String location) {
    return location.matches("(?s)\\w{2,}:/.*");
  }
}
