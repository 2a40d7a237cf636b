package dev.viewsmith.cli;

import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Sizes;
import dev.viewsmith.advisor.Sizing;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith estimate}. */
@Command(
    name = "estimate",
    description = "Sizes every view.",
    footer = {"", "Example: viewsmith estimate cube.yaml --estimator pcsa"})
final class EstimateCommand extends Subcommand {
  @Parameters(paramLabel = "CUBE", description = CUBE)
  String cube = "";

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      completionCandidates = SizingOptions.Names.class,
      description = SizingOptions.ESTIMATOR)
  @Nullable String estimator;

  @Mixin SizingOptions sizing = new SizingOptions();

  @Option(names = "--json", description = JSON)
  boolean json;

  @Override
  public Integer call() {
    Sizing how = sizing.sizing(estimator);
    try (Advisor advisor = open(cube)) {
      Sizes sizes = advisor.estimate(how);
      console().warn(sizes.warnings());
      console().print(json ? sizes.toJson() : table(sizes));
    }
    return 0;
  }

  private static String table(Sizes sizes) {
    TextTable table = new TextTable(">Rows", ">Low", ">High", "Basis", ">Bytes", "View");
    for (ViewSize view : sizes.views()) {
      table.add(
          view.rows(),
          view.low(),
          view.high(),
          view.basis(),
          Words.bytes((double) view.bytes()),
          view.label());
    }
    return sizes.name()
        + ": "
        + Words.count(sizes.factRows(), "fact row")
        + ", sized by "
        + PlanText.method(sizes.estimator())
        + "\n\n"
        + table;
  }
}
