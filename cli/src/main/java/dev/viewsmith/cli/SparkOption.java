package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.Progress;
import java.nio.file.Path;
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

  Advisor open(String cube, Progress progress) {
    Path file = Examples.cubeFile(cube, progress);
    return master == null
        ? Advisor.open(file, progress)
        : Advisor.openOnSpark(file, master, progress);
  }
}
