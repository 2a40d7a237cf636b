package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.InputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that keeps a command to one of several cubes. */
final class CubeOption {
  @Option(
      names = "--cube",
      paramLabel = "NAME",
      description = "Keeps to this one of several cubes.")
  @Nullable String name;

  /** Reads a plan, or the share of it that is asked for. */
  Plan read(Path file) {
    Plan plan = Plan.read(file);
    return name == null ? plan : plan.cube(name);
  }

  /**
   * Returns the advisor that is asked for. Closing it closes the given one, and so does a wrong
   * name.
   */
  Advisor pick(Advisor advisor) {
    try {
      return name == null ? advisor : advisor.cube(name);
    } catch (InputException e) {
      advisor.close();
      throw e;
    }
  }
}
