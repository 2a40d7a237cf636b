package dev.viewsmith.cli;

import static dev.viewsmith.cli.Baseline.demand;
import static dev.viewsmith.cli.Baseline.offer;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command line that a release took must still be taken. */
class ReleasedCommandsTest {
  /** Counts of values are listed up to this, which stands for any more. */
  private static final int MANY = 3;

  @Test
  void everyReleasedCommandLineIsStillTaken() throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Baseline.check(
        "commands.txt",
        lines(
            Viewsmith.commandLine(new Console(nowhere, nowhere, false), Viewsmith.COMMANDS)
                .getCommandSpec()));
  }

  @Test
  void aNewOptionMustBeOptional() {
    List<String> released = lines(CommandSpec.create().name("run"));
    assertEquals(List.of(), Baseline.breaks(released, withOption(false)));
    assertEquals(List.of("new: run: requires --to"), Baseline.breaks(released, withOption(true)));
    assertEquals(List.of(), Baseline.breaks(withOption(true), withOption(false)));
  }

  private static List<String> withOption(boolean required) {
    return lines(
        CommandSpec.create()
            .name("run")
            .addOption(OptionSpec.builder("--to").type(String.class).required(required).build()));
  }

  /** Each count of values is a line of its own, so that an arity may widen but not narrow. */
  private static List<String> lines(CommandSpec command) {
    String owner = command.qualifiedName();
    List<String> lines = new ArrayList<>();
    int fewest = 0;
    int most = 0;
    for (PositionalParamSpec parameter : command.positionalParameters()) {
      fewest += parameter.arity().min();
      most += parameter.isMultiValue() ? MANY : parameter.arity().max();
    }
    counts(fewest, most).forEach(count -> lines.add(offer(owner, "takes parameters x" + count)));
    for (OptionSpec option : command.options()) {
      for (String name : option.names()) {
        counts(option.arity().min(), option.arity().max())
            .forEach(count -> lines.add(offer(owner, name + " takes values x" + count)));
        if (option.isMultiValue()) {
          lines.add(offer(owner, name + " may be repeated"));
        }
        if (!option.splitRegex().isEmpty()) {
          lines.add(offer(owner, name + " splits at " + option.splitRegex()));
        }
      }
      if (option.required()) {
        lines.add(demand(owner, option.longestName()));
      }
    }
    command.subcommands().values().forEach(each -> lines.addAll(lines(each.getCommandSpec())));
    return lines;
  }

  private static IntStream counts(int fewest, int most) {
    return IntStream.rangeClosed(fewest, Math.max(fewest, Math.min(most, MANY)));
  }
}
