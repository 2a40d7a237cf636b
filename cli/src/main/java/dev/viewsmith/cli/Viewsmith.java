package dev.viewsmith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.lattice.support.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command, which turns every outcome into a message and an exit status. */
@Command(
    name = "viewsmith",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = Viewsmith.Version.class,
    description =
        "Chooses which aggregate views of a star schema to build within a storage budget.",
    footer = {"", "Try: viewsmith advise example:foodmart"})
final class Viewsmith implements Runnable {
  static final int FAILURE = 1;
  static final int MISTAKE = 2;
  static final int INTERRUPTED = 130;

  static final List<Class<?>> COMMANDS =
      List.of(
          AdviseCommand.class,
          EstimateCommand.class,
          CompareCommand.class,
          ExportCommand.class,
          RewriteCommand.class,
          QueryCommand.class,
          VerifyCommand.class,
          LayoutCommand.class,
          ReportCommand.class,
          GuiCommand.class,
          InitCommand.class,
          ExampleCommand.class,
          CompletionCommand.class);

  final Console console;

  private Viewsmith(Console console) {
    this.console = console;
  }

  /** Reads the version that the build wrote into the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream in = requireNonNull(Viewsmith.class.getResourceAsStream("version.txt"))) {
        return new String[] {"viewsmith " + new String(in.readAllBytes(), UTF_8).strip()};
      }
    }
  }

  @Override
  public void run() {
    console.print(commandLine(console, COMMANDS).getUsageMessage());
  }

  static CommandLine commandLine(Console console, List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Viewsmith(console));
    commands.forEach(line::addSubcommand);
    return line.setOut(console.out).setErr(console.err).setExpandAtFiles(false);
  }

  static int run(Console console, String... args) {
    // Describing a command to picocli takes time, so only the one that is named is described.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    try {
      int status =
          commandLine(console, named.isEmpty() ? COMMANDS : named)
              .setParameterExceptionHandler((e, unused) -> misused(console, e))
              .setExecutionExceptionHandler((e, line, parsed) -> failed(console, e))
              .execute(args);
      return console.out.checkError()
          ? failed(console, new RunException("Cannot write to standard output."))
          : status;
    } catch (OutOfMemoryError e) {
      return failed(
          console,
          new RunException(
              "Java ran out of its "
                  + Words.bytes((double) Runtime.getRuntime().maxMemory())
                  + " of memory. Give it more, as in JAVA_OPTS=-Xmx4g, or lower --sample or"
                  + " --buckets.",
              e));
    } finally {
      console.out.flush();
      console.err.flush();
    }
  }

  private static int misused(Console console, ParameterException e) {
    console.note("viewsmith: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, console.err);
    console.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return MISTAKE;
  }

  private static int failed(Console console, Exception e) {
    if (e instanceof CancellationException || console.isCancelled()) {
      console.note("viewsmith: interrupted. No file was changed.");
      return INTERRUPTED;
    }
    if (e instanceof InputException
        || e instanceof InvalidPathException
        || e instanceof RunException) {
      console.note("viewsmith: " + e.getMessage());
      return e instanceof RunException ? FAILURE : MISTAKE;
    }
    console.note("viewsmith: this is a fault in viewsmith. Please report it with the lines below.");
    e.printStackTrace(console.err);
    return FAILURE;
  }
}
