package dev.viewsmith.cli;

import dev.viewsmith.advisor.Layouts;
import dev.viewsmith.advisor.PlanRunner;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith layout}. */
@Command(
    name = "layout",
    description = "Advises how to store each of a plan's views for range sums.",
    footer = {"", "Example: viewsmith layout plan.json --updates 10%%"})
final class LayoutCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Option(
      names = "--updates",
      paramLabel = "SHARE",
      description = "The share of operations that are updates. Default: 10%%.")
  String updates = "10%";

  @Option(names = "--json", description = JSON)
  boolean json;

  @Mixin CubeOption only = new CubeOption();

  @Override
  public Integer call() {
    try (PlanRunner runner = PlanRunner.open(only.read(plan), console())) {
      Layouts layouts = runner.layout(updates);
      console()
          .print(
              json
                  ? layouts.toJson()
                  : layouts.views().isEmpty()
                      ? "The plan has no views.\n"
                      : layouts.views().stream()
                          .map(LayoutCommand::text)
                          .collect(Collectors.joining("\n")));
    }
    return 0;
  }

  private static String text(Layouts.ViewLayout view) {
    Grid table =
        new Grid(
            "  Layout",
            ">Mean µs",
            ">Query µs",
            ">Update µs",
            ">Query reads",
            ">Update writes",
            ">Bytes");
    StringBuilder leftOut = new StringBuilder();
    for (Layouts.Candidate each : view.candidates()) {
      if (each.leftOut() == null) {
        table.add(
            "  " + each.layout(),
            Words.decimal(each.meanMicros(), 2),
            Words.decimal(each.queryMicros(), 2),
            Words.decimal(each.updateMicros(), 2),
            Words.decimal(each.queryCells(), 1),
            Words.decimal(each.updateCells(), 1),
            Words.bytes((double) each.bytes()));
      } else {
        leftOut
            .append("  ")
            .append(each.layout())
            .append(" left out: ")
            .append(each.leftOut())
            .append('\n');
      }
    }
    return Grid.printable(
            view.name() + " (" + Words.count(view.rows(), "row") + "): " + view.layout() + "\n")
        + (table.rows().size() > 1 ? table : "")
        + leftOut;
  }
}
