package dev.viewsmith.cli;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.ui.Gui;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith gui}. */
@Command(
    name = "gui",
    description = "Opens the window.",
    footer = {"", "Example: viewsmith gui example:foodmart"})
final class GuiCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "CUBE",
      description = "A cube file, a plan, a data file or example:NAME.")
  @Nullable String input;

  @Option(
      names = "--screenshot",
      paramLabel = "FILE",
      description = "Saves a PNG of the window once the plan is made, and closes it.")
  @Nullable Path screenshot;

  @Override
  public Integer call() {
    if (System.getProperty("os.name").equals("Linux")
        && Stream.of("DISPLAY", "WAYLAND_DISPLAY")
            .map(System::getenv)
            .allMatch(value -> value == null || value.isEmpty())) {
      throw new InputException(
          "There is no display to open a window on. Use advise, and report for a page with the same"
              + " pictures.");
    }
    if (screenshot != null) {
      Disk.checkWritable(screenshot);
    }
    Gui.run(input, screenshot, console());
    return 0;
  }
}
