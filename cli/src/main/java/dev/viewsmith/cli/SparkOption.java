package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that moves reading and measuring to Spark. */
final class SparkOption {
  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description =
          "Reads and measures on Spark: local[4], spark://host:7077, or 'submit' under"
              + " spark-submit.")
  @Nullable String master;

  Advisor open(List<String> cubes, Progress progress) {
    List<Path> files = cubes.stream().map(cube -> file(cube, progress)).toList();
    return master == null
        ? Advisor.open(files, progress)
        : Advisor.openOnSpark(files, master, progress);
  }

  private Path file(String cube, Progress progress) {
    boolean example = cube.startsWith(Examples.PREFIX);
    // The jar for spark-submit has neither the examples' generators nor DuckDB, which infers cubes.
    if ("submit".equals(master) && (example || !cube.matches("(?i).*\\.(ya?ml|json)"))) {
      throw new InputException(
          "Under spark-submit, give a cube file in YAML or JSON. The commands init and example"
              + " write one.");
    }
    return example ? Examples.cubeFile(cube, progress) : Path.of(cube);
  }
}
