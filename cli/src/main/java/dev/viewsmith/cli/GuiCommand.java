package dev.viewsmith.cli;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.ui.Gui;
import dev.viewsmith.ui.Inputs;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code viewsmith gui}. */
@Command(
    name = "gui",
    description = "Opens the window.",
    footer = {"", "Example: viewsmith gui shop.duckdb --workload queries.sql"})
final class GuiCommand extends Subcommand {
  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--screenshot",
      paramLabel = "FILE",
      description = "Saves a PNG of the window once the plan is made, and closes it.")
  @Nullable Path screenshot;

  @Override
  public Integer call() {
    if (input.names.isEmpty() && (!input.workloads.isEmpty() || input.cubes != null)) {
      throw new InputException("--workload and --cubes need the data or a cube file too.");
    }
    if (System.getProperty("os.name").equals("Linux")
        && Stream.of("DISPLAY", "WAYLAND_DISPLAY")
            .map(System::getenv)
            .allMatch(value -> value == null || value.isEmpty())) {
      throw new InputException(
          "There is no display to open a window on. Use advise, and report for a page with the same"
              + " pictures.");
    }
    if (screenshot != null) {
      input.checkOutput(screenshot);
    }
    Gui.run(new Inputs(input.names, input.workloads), input.cubes, screenshot, console());
    return 0;
  }
}
