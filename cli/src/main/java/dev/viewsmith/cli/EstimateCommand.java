package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Sizes;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.PlanSummary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code viewsmith estimate}. */
@Command(
    name = "estimate",
    description = "Sizes every view and the whole cube.",
    footer = {"", "Example: viewsmith estimate cube.yaml --state sales.sketches --add week-51.csv"})
final class EstimateCommand extends Subcommand {
  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--containing",
      paramLabel = "LEVELS",
      description = "Keeps to the sub-cube of views that have these levels.")
  String containing = "";

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      completionCandidates = SizingOptions.Names.class,
      description = SizingOptions.ESTIMATOR)
  @Nullable String estimator;

  @Mixin SizingOptions sizing = new SizingOptions();

  @Mixin SparkOption spark = new SparkOption();

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Saves PCSA sketches to a new file, or takes the sizes from one that exists.")
  @Nullable Path state;

  @Option(
      names = "--add",
      paramLabel = "DATA",
      description = "Adds a batch of fact rows to the state. May be repeated.")
  List<String> added = new ArrayList<>();

  @Option(
      names = "--remove",
      paramLabel = "DATA",
      description = "Takes a batch out of a deletable state. May be repeated.")
  List<String> removed = new ArrayList<>();

  @Option(
      names = "--deletable",
      description = "Makes a larger state, from which batches can be removed.")
  boolean deletable;

  @Option(names = "--json", description = JSON)
  boolean json;

  @Mixin CubeOption only = new CubeOption();

  @Override
  public Integer call() {
    Sizing how =
        state == null ? sizing.sizing(estimator) : sizing.sizing(estimator).withState(state);
    boolean updates = !added.isEmpty() || !removed.isEmpty();
    if (state == null && (updates || deletable)) {
      throw new InputException("--add, --remove and --deletable need --state FILE.");
    }
    try (Advisor advisor = only.pick(input.open(spark, console()), console())) {
      // A misspelt level must not be found only after a batch has been added.
      advisor.levelsOf(levels(containing));
      if (state != null) {
        prepare(advisor, state, how, updates);
      }
      Sizes sizes = advisor.estimate(how, levels(containing));
      console().warn(sizes.warnings());
      console().print(json ? sizes.toJson() : table(sizes));
    }
    return 0;
  }

  private void prepare(Advisor advisor, Path file, Sizing how, boolean updates) {
    if (Files.exists(file)) {
      if (updates || deletable) {
        advisor.updateState(file, how, added, removed, deletable);
      }
      console()
          .note(
              updates
                  ? "Updated " + file
                  : "The sizes are from " + file + ". To sketch the data afresh, name a new file.");
    } else if (updates) {
      throw new InputException(
          "There is no state " + file + " to update. Make it first, without --add and --remove.");
    } else {
      advisor.saveState(file, how, deletable);
      console().note("Saved the sketches to " + file);
    }
  }

  private String table(Sizes sizes) {
    Grid table = new Grid(">Rows", ">Low", ">High", "Basis", ">Bytes", "View");
    for (ViewSize view : sizes.views()) {
      table.add(
          view.rows(),
          view.low(),
          view.high(),
          view.basis(),
          Words.bytes((double) view.bytes()),
          view.label());
    }
    Sizes.Total total = sizes.total();
    return sizes.name()
        + ": "
        + Words.count(sizes.factRows(), "fact row")
        + ", sized by "
        + PlanSummary.method(sizes.estimator())
        + "\n\n"
        + table
        + "\n"
        + Words.count(sizes.views().size(), "view")
        + " together: "
        + Words.count(total.rows(), "row")
        + (total.low() == total.high()
            ? ""
            : " ("
                + Words.number((double) total.low())
                + " to "
                + Words.number((double) total.high())
                + ")")
        + ", "
        + Words.bytes((double) total.bytes())
        + ", "
        + Words.decimal(total.blowUp(), 1)
        + " times the fact table's rows\n";
  }
}
