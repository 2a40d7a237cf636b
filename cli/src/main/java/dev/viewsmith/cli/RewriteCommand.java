package dev.viewsmith.cli;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Rewrites;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith rewrite}. */
@Command(
    name = "rewrite",
    description = "Rewrites queries onto a plan's views, or says why not.",
    footer = {"", "Example: viewsmith rewrite plan.json dashboard.sql > faster.sql"})
final class RewriteCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Parameters(index = "1", paramLabel = "FILE", description = QUERIES)
  Path file = Path.of("");

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description = "duckdb, postgres or spark. Default: the source's.")
  @Nullable String dialect;

  @Option(
      names = "--approximate",
      description = "Reads the histograms where they can answer, and adds a column max_error.")
  boolean approximate;

  @Option(names = "--json", description = "Prints one JSON document in place of the SQL.")
  boolean json;

  @Override
  public Integer call() {
    Plan read = Plan.read(plan);
    String wanted = Objects.requireNonNullElse(dialect, read.dialect());
    List<String> statements = Rewrites.statements(file, wanted);
    Rewrites rewrites =
        approximate
            ? read.rewriteApproximately(statements, wanted)
            : read.rewrite(statements, wanted);
    console()
        .print(
            json
                ? rewrites.toJson()
                : rewrites.queries().stream()
                    .map(RewriteCommand::text)
                    .collect(Collectors.joining("\n")));
    console()
        .note(
            "Rewrote "
                + rewrites.queries().stream().filter(query -> query.view() != null).count()
                + " of "
                + Words.count(rewrites.queries().size(), "statement")
                + ".");
    return 0;
  }

  private static String text(Rewrites.Query query) {
    String sql = Objects.requireNonNullElse(query.rewritten(), query.sql());
    Stream<String> reads =
        query.views().isEmpty()
            ? Stream.empty()
            : Stream.of(
                (query.approximate() ? "Approximate. Reads " : "Reads ")
                    + String.join(", ", query.views()));
    Stream<String> declines =
        query.declines().stream()
            .map(
                reason -> (query.view() == null ? "Left alone: " : "Partly left alone: ") + reason);
    // The semicolon must not end up inside a comment on the last line.
    return Stream.concat(reads, declines)
            .map(line -> "-- " + Words.brief(line, 500) + "\n")
            .collect(Collectors.joining())
        + sql
        + (sql.contains("--") ? "\n;\n" : ";\n");
  }
}
