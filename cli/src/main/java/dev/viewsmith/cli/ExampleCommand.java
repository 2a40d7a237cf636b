package dev.viewsmith.cli;

import dev.viewsmith.examples.Example;
import dev.viewsmith.examples.Examples;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Grid;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code viewsmith example}. */
@Command(
    name = "example",
    description = "Lists the examples, or writes one out.",
    footer = {"", "Example: viewsmith example tpch,scale=1 tpch"})
final class ExampleCommand extends Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "NAME",
      description = "An example, with any settings after commas.")
  @Nullable String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DIR",
      description = "The folder to write it to.")
  @Nullable Path folder;

  @Override
  public Integer call() {
    if (name == null) {
      Grid table = new Grid("Name", "What it is", "Settings");
      Examples.ALL.forEach(
          example ->
              table.add(
                  example.name(),
                  example.description(),
                  example.fullName().replaceFirst("^[^,]*,?", "")));
      console()
          .print(
              table
                  + "\n"
                  + "Use one in place of a cube file, as in: viewsmith advise"
                  + " example:tpch,scale=1\n");
      return 0;
    }
    Example example = Examples.named(name);
    if (folder == null) {
      throw new InputException(
          "Name a folder too, as in: viewsmith example " + name + " " + example.name());
    }
    Path input = example.writeTo(folder, console());
    List<Path> logs = example.workloads(input);
    console()
        .print(
            "Wrote "
                + input
                + (logs.isEmpty() ? " and its data" : " and its log")
                + ". Next: viewsmith advise "
                + input
                + (logs.isEmpty() ? "" : " --workload " + logs.get(0))
                + "\n");
    return 0;
  }
}
