package dev.viewsmith.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** TPC-H's and TPC-DS's own queries, with the constants that Spark's tests give them. */
final class TpcQueries {
  /** The build copies it here. On the class path, its settings would change how Spark runs. */
  private static final Path JAR = Path.of("benchmarks/target/launcher/queries/spark-sql-tests.jar");

  private TpcQueries() {}

  /** Writes the queries of {@code tpch} or {@code tpcds} as a log in a folder. */
  static Path write(String benchmark, Path folder) throws IOException {
    StringBuilder log = new StringBuilder();
    try (FileSystem jar = FileSystems.newFileSystem(JAR);
        Stream<Path> files = Files.list(jar.getPath(benchmark))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".sql")).sorted().toList()) {
        log.append(forDuckDb(Files.readString(file))).append(";\n");
      }
    }
    return Files.writeString(folder.resolve(benchmark + ".sql"), log);
  }

  /** Quotes names as the standard does, and names one column as the generator does. */
  private static String forDuckDb(String query) {
    return query
        .lines()
        .map(line -> line.replaceFirst("--.*", ""))
        .collect(Collectors.joining("\n"))
        .strip()
        .replace('`', '"')
        .replaceAll("\\b(?:returns|at)\\b", "\"$0\"")
        .replaceAll("\\bc_last_review_date\\b", "$0_sk");
  }
}
