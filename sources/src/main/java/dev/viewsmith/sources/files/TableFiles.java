package dev.viewsmith.sources.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.table.FilePart;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that a table's location names: one file, a glob or a folder. */
public record TableFiles(String location, FilePart.Format format, List<Path> files) {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final Pattern DATA_FILE =
      Pattern.compile(
          "(?i).*\\.(csv|tsv|tab|psv|txt|jsonl|ndjson|json|parquet|pq|xlsx|xlsm)(\\.gz)?");

  /** Returns whether a path is data, and not a cube file, by its name. */
  public static boolean isData(Path path) {
    return Files.isDirectory(path)
        || (DATA_FILE.matcher(path.toString()).matches()
            && !path.toString().matches("(?i).*\\.json"));
  }

  /**
   * Returns the tables that a path stands for. Each entry of a folder is a table, unless all are
   * numbered parts of one.
   */
  public static Stream<String> tablesIn(String path) {
    File[] entries =
        new File(path)
            .listFiles(file -> isVisible(Path.of(file.getName())) && isData(file.toPath()));
    boolean parts =
        entries == null
            || Arrays.stream(entries)
                    .map(file -> file.getName().replaceAll("=.*|[0-9a-f]{8}-[0-9a-f-]+|\\d+", ""))
                    .distinct()
                    .count()
                <= 1;
    return entries == null || (parts && entries.length != 1)
        ? Stream.of(path)
        : Arrays.stream(entries).map(File::getPath).sorted();
  }

  /** Returns the names of a folder's data files and sub-folders, in order. */
  static Stream<String> entries(File folder) {
    return Stream.ofNullable(folder.listFiles())
        .flatMap(Arrays::stream)
        .filter(
            file ->
                isVisible(Path.of(file.getName()))
                    && (file.isDirectory() || DATA_FILE.matcher(file.getName()).matches()))
        .map(File::getName)
        .sorted();
  }

  public static TableFiles find(Path folder, String location) {
    try {
      List<Path> files = list(folder, location.replace('\\', '/'));
      List<FilePart.Format> formats = new ArrayList<>();
      for (Path file : files) {
        formats.add(format(file));
      }
      if (formats.stream().distinct().count() > 1) {
        throw new InputException(
            location
                + " holds files of several formats. Pick one with a glob, such as "
                + location
                + "/*.csv.");
      }
      return new TableFiles(location, formats.get(0), files);
    } catch (IOException e) {
      throw new InputException("Cannot read " + location + ": " + Disk.reason(e), e);
    } catch (UncheckedIOException e) {
      throw new InputException(
          "Cannot read " + location + ": " + Disk.reason(requireNonNull(e.getCause())), e);
    } catch (InvalidPathException | PatternSyntaxException e) {
      throw new InputException(location + " is not a path or a glob that this system can read.", e);
    }
  }

  private static List<Path> list(Path folder, String location) throws IOException {
    Matcher wildcard = WILDCARD.matcher(location);
    if (wildcard.find()
        && !new File(folder.toFile(), location).exists()
        && !new File(location).exists()) {
      int cut = location.lastIndexOf('/', wildcard.start()) + 1;
      Path base = folder.resolve(location.substring(0, cut)).normalize();
      String glob = location.substring(cut);
      int depth = glob.contains("**") ? Integer.MAX_VALUE : glob.split("/", -1).length;
      return walk(
          base, depth, matcher(glob), "No file matches " + location + " in " + folder + ".");
    }
    Path path = folder.resolve(location).normalize();
    if (Files.isDirectory(path)) {
      return walk(
          path,
          Integer.MAX_VALUE,
          file -> DATA_FILE.matcher(file.toString()).matches(),
          "The folder " + location + " holds no CSV, TSV, JSON Lines or Parquet file.");
    }
    if (!Files.exists(path)) {
      List<String> near =
          Stream.ofNullable(Disk.folderOf(path).toFile().list())
              .flatMap(Arrays::stream)
              .filter(name -> DATA_FILE.matcher(name).matches())
              .sorted()
              .toList();
      throw new InputException(
          "There is no file "
              + location
              + " in "
              + folder
              + ". Paths are relative to the cube file."
              + (near.isEmpty()
                  ? ""
                  : " " + Words.suggest(String.valueOf(path.getFileName()), near)));
    }
    return List.of(path);
  }

  /** Leaves out hidden files, and the markers and side folders that Spark and Hive write. */
  private static List<Path> walk(Path base, int depth, Predicate<Path> wanted, String ifNone)
      throws IOException {
    if (!Files.isDirectory(base)) {
      throw new InputException(ifNone);
    }
    try (Stream<Path> paths = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          paths
              .filter(Files::isRegularFile)
              .map(base::relativize)
              .filter(file -> isVisible(file) && wanted.test(file))
              .sorted()
              .map(base::resolve)
              .toList();
      if (files.isEmpty()) {
        throw new InputException(ifNone);
      }
      return files;
    }
  }

  private static FilePart.Format format(Path file) throws IOException {
    String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    try (InputStream in = Files.newInputStream(file)) {
      if (Arrays.equals(in.readNBytes(4), "PAR1".getBytes(UTF_8)) || name.endsWith(".parquet")) {
        return FilePart.Format.PARQUET;
      }
    }
    return name.matches(".*\\.(jsonl|ndjson|json)") ? FilePart.Format.JSON : FilePart.Format.CSV;
  }

  /**
   * Returns a table of a folder or a glob with a glob in place of its files, so that a script sees
   * files that come later. Where that glob would take other files than these, they stay listed.
   */
  public static Table following(Path folder, Table table) {
    if (table.parts().size() != 1
        || table.parts().stream().anyMatch(part -> part.layout() != null && part.layout().copied())
        || table.location().contains("{")) {
      return table;
    }
    List<String> files = table.parts().get(0).files();
    Matcher wildcard = WILDCARD.matcher(table.location());
    int cut =
        wildcard.find()
            ? table.location().lastIndexOf('/', wildcard.start()) + 1
            : table.location().length();
    Path base = folder.resolve(table.location().substring(0, cut)).normalize();
    String glob =
        cut < table.location().length()
            ? table.location().substring(cut)
            : "**/*" + files.get(0).replaceFirst(".*?((\\.\\w+)(\\.gz)?)$", "$1");
    try (Stream<Path> all =
        Files.isDirectory(base) && !glob.matches(".*\\*\\*[^/].*")
            ? Files.walk(base)
            : Stream.empty()) {
      Set<String> matched =
          all.filter(file -> Files.isRegularFile(file) && matcher(glob).test(base.relativize(file)))
              .map(Path::toString)
              .collect(Collectors.toSet());
      boolean same =
          matched.containsAll(files)
              && matched.stream()
                  .allMatch(
                      file -> files.contains(file) || isVisible(base.relativize(Path.of(file))));
      return same
          ? table.withParts(
              List.of(
                  table
                      .parts()
                      .get(0)
                      .withFiles(
                          List.of(
                              FilePart.GLOB + FileSql.literalGlob(base.toString()) + "/" + glob))))
          : table;
    } catch (IOException | UncheckedIOException e) {
      return table;
    }
  }

  /** As in a shell, two stars and a slash also match no folder at all. */
  private static Predicate<Path> matcher(String glob) {
    List<PathMatcher> matchers =
        Stream.of(glob, glob.replace("**/", ""))
            .map(text -> FileSystems.getDefault().getPathMatcher("glob:" + text))
            .toList();
    return file -> matchers.stream().anyMatch(matcher -> matcher.matches(file));
  }

  private static boolean isVisible(Path file) {
    return !file.toString().matches("(.*[/\\\\])?[._].*");
  }

  List<String> paths() {
    return files.stream().map(Path::toString).toList();
  }
}
