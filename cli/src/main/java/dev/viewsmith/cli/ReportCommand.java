package dev.viewsmith.cli;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.report.PlanReport;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith report}. */
@Command(
    name = "report",
    description =
        "Writes a plan as one self-contained HTML page, with the lattice, the charts and the SQL.",
    footer = {"", "Example: viewsmith report plan.json --out plan.html"})
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Option(names = "--out", paramLabel = "FILE", required = true, description = "The page to write.")
  Path out = Path.of("");

  @Override
  public Integer call() {
    Outputs.check(out, plan.toString());
    Disk.write(out, PlanReport.html(Plan.read(plan)));
    console().note("Wrote " + out);
    return 0;
  }
}
