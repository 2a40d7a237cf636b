package dev.viewsmith.cli;

import dev.viewsmith.advisor.Answers;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.PlanRunner;
import dev.viewsmith.advisor.Rewrites;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith query}. */
@Command(
    name = "query",
    description = "Answers queries through a plan.",
    footer = {"", "Example: viewsmith query plan.json dashboard.sql --csv"})
final class QueryCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Parameters(index = "1", paramLabel = "FILE", description = QUERIES)
  Path file = Path.of("");

  @Option(
      names = "--approximate",
      description = "Answers from the plan's summaries where they can, with a bound on each error.")
  boolean approximate;

  @Option(
      names = "--refine",
      description = "With a quasi-cube, prints a rough answer first, and then better ones.")
  boolean refine;

  @Mixin OutputFormat format = new OutputFormat();

  @Override
  public Integer call() {
    format.check();
    if (refine && (format.json || format.csv)) {
      throw new InputException(
          "--refine prints several tables, so it cannot be used with --json or --csv.");
    }
    List<String> statements = Rewrites.statements(file);
    try (PlanRunner runner = PlanRunner.open(Plan.read(plan), console())) {
      if (refine) {
        AtomicInteger stage = new AtomicInteger();
        runner.queryWithRefinement(
            statements,
            answers -> {
              console().print(stage.getAndIncrement() == 0 ? "A rough answer:\n" : "\nRefined:\n");
              print(answers);
            });
      } else {
        print(approximate ? runner.queryApproximately(statements) : runner.query(statements));
      }
    }
    return 0;
  }

  private void print(Answers answers) {
    answers.results().stream()
        .filter(
            result ->
                result.reason() != null && (result.approximate() || (approximate && format.csv)))
        .forEach(result -> console().note("Warning: " + result.reason() + "."));
    console()
        .print(
            format.json
                ? answers.toJson()
                : answers.results().stream()
                    .map(result -> format.csv ? OutputFormat.csv(cells(result)) : table(result))
                    .collect(Collectors.joining("\n")));
  }

  /** Returns the headings and the rows, with the error of each row where there is one. */
  private static List<List<@Nullable Object>> cells(Answers.Result result) {
    List<List<@Nullable Object>> cells = new ArrayList<>();
    cells.add(new ArrayList<>(result.columns()));
    result.rows().forEach(row -> cells.add(new ArrayList<>(row)));
    for (int i = 0; result.approximate() && i < cells.size(); i++) {
      cells.get(i).add(i == 0 ? "max_error" : result.maxErrors().get(i - 1));
    }
    return cells;
  }

  private static String table(Answers.Result result) {
    List<List<@Nullable Object>> cells = cells(result);
    Grid table =
        new Grid(
            IntStream.range(0, cells.get(0).size())
                .mapToObj(
                    i ->
                        (cells.stream().anyMatch(row -> row.get(i) instanceof Number) ? ">" : "<")
                            + cells.get(0).get(i))
                .toArray(String[]::new));
    cells.stream()
        .skip(1)
        .forEach(row -> table.add(row.stream().map(QueryCommand::shown).toArray()));
    return table
        + Grid.printable(
            "("
                + Words.count(result.rows().size(), "row")
                + (result.approximate() ? ", approximate," : "")
                + " from "
                + (result.views().isEmpty() ? "the tables" : String.join(", ", result.views()))
                + (result.reason() == null || result.approximate() ? "" : ": " + result.reason())
                + ")\n");
  }

  private static String shown(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number)
          .round(new MathContext(12))
          .stripTrailingZeros()
          .toPlainString();
    }
    return value == null ? "NULL" : value.toString();
  }
}
