package dev.viewsmith.cli;

import picocli.CommandLine.Command;

/** {@code viewsmith completion}. */
@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = {"", "Example: source <(viewsmith completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    console()
        .print(
            picocli.AutoComplete.bash(
                "viewsmith", Viewsmith.commandLine(console(), Viewsmith.COMMANDS)));
    return 0;
  }
}
