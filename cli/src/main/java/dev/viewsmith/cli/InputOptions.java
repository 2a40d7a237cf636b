package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a command is to work on: data and its log, or cubes. */
final class InputOptions {
  @Parameters(
      paramLabel = "CUBE",
      arity = "0..*",
      description =
          "With --workload, the data: a DuckDB file, a postgres:// or JDBC URL, a folder or some"
              + " files. Or else cube files, a plan, a data file or example:NAME.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description =
          "Queries, a query log, or pg_stat_statements. May be repeated. 'none' sets the cube"
              + " file's own aside.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--cubes",
      paramLabel = "DIR",
      description = "Saves the cubes in this folder, to read and edit.")
  @Nullable Path cubes;

  /** Returns the logs that were named. */
  List<Path> logs() {
    return workloads.stream().filter(file -> !file.toString().equals("none")).toList();
  }

  /** Refuses an output that cannot be written, or that would replace an input. */
  void checkOutput(Path file) {
    Disk.checkWritable(file);
    Stream.concat(names.stream(), logs().stream().map(Path::toString))
        .forEach(input -> Outputs.check(file, input));
  }

  Advisor open(SparkOption spark, Console console) {
    Advisor advisor = spark.open(names, logs(), console);
    try {
      if (cubes != null) {
        console.note(
            "Saved "
                + advisor.saveCubes(cubes).stream()
                    .map(Path::toString)
                    .collect(Collectors.joining(", ")));
      }
      return advisor;
    } catch (RuntimeException e) {
      advisor.close();
      throw e;
    }
  }
}
