package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.InputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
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
   * Returns the advisor that is asked for. With no name, it is that of the cube with the most
   * levels. Closing it closes the given one, and so does a wrong name.
   */
  Advisor pick(Advisor advisor, Console console) {
    try {
      if (name != null || advisor.cubes().size() == 1) {
        return name == null ? advisor : advisor.cube(name);
      }
      String largest =
          Collections.max(
              advisor.cubes(), Comparator.comparingInt(cube -> advisor.cube(cube).levels().size()));
      console.note(
          "This is the cube "
              + largest
              + ". Pick another with --cube, from: "
              + String.join(", ", advisor.cubes())
              + ".");
      return advisor.cube(largest);
    } catch (InputException e) {
      advisor.close();
      throw e;
    }
  }
}
