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

  Advisor open(List<String> arguments, List<Path> workloads, Progress progress) {
    // The jar for spark-submit has neither the examples' generators nor DuckDB, which infers cubes.
    if ("submit".equals(master)
        && arguments.stream()
            .anyMatch(
                input ->
                    input.startsWith(Examples.PREFIX)
                        || (workloads.isEmpty() && !input.matches("(?i).*\\.(ya?ml|json)")))) {
      throw new InputException(
          "Under spark-submit, give a cube file in YAML or JSON, or --workload. The commands init"
              + " and example write a cube file.");
    }
    Examples.Inputs inputs =
        arguments.stream().anyMatch(input -> input.startsWith(Examples.PREFIX))
            ? Examples.resolve(arguments, workloads, progress)
            : null;
    List<String> names = inputs == null ? arguments : inputs.names();
    List<Path> logs = inputs == null ? workloads : inputs.workloads();
    return master == null
        ? Advisor.open(names, logs, progress)
        : Advisor.openOnSpark(names, logs, master, progress);
  }
}
