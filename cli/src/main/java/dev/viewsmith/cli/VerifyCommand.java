package dev.viewsmith.cli;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.PlanRunner;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.PlanReport;
import dev.viewsmith.report.VerificationSummary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code viewsmith verify}. */
@Command(
    name = "verify",
    description =
        "Builds the views in a scratch place, runs the workload both ways, and compares results and"
            + " times.",
    footer = {"", "Example: viewsmith verify plan.json"})
final class VerifyCommand extends Subcommand {
  private static final int MOST_REASONS = 5;
  private static final int MOST_QUERIES = 15;
  private static final int QUERY_LENGTH = 56;

  @Parameters(paramLabel = "PLAN", description = PLAN)
  Path plan = Path.of("");

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description = "Queries to run in place of the plan's own. May be repeated.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--queries",
      paramLabel = "N",
      description =
          "The most queries to run. Default: 1000 of a workload, or 100 of the lattice's views.")
  @Nullable Integer queries;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long a query that no view serves may run. Default: 60.")
  double timeout = 60;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description =
          "Also writes the plan's HTML report, with each query's measured and foretold times.")
  @Nullable Path report;

  @Option(names = "--json", description = JSON)
  boolean json;

  @Mixin CubeOption only = new CubeOption();

  @Override
  public Integer call() {
    Plan read = only.read(plan);
    if (report != null) {
      Outputs.check(report, plan.toString());
    }
    try (PlanRunner runner = PlanRunner.open(read, console())) {
      Verification outcome =
          runner.verify(
              workloads,
              Objects.requireNonNullElse(
                  queries, workloads.isEmpty() && read.queries().isEmpty() ? 100 : 1000),
              Duration.ofNanos(Math.round(timeout * 1e9)));
      console().warn(outcome.warnings());
      if (report != null) {
        Disk.write(report, PlanReport.html(read, outcome));
        console().note("Wrote " + report);
      }
      console().print(json ? outcome.toJson() : text(outcome));
      return outcome.mismatches() == 0 ? 0 : Viewsmith.FAILURE;
    }
  }

  private static String text(Verification outcome) {
    Grid views =
        new Grid("View", ">Rows planned", ">Built", ">Bytes planned", ">Stored", ">Seconds");
    outcome
        .views()
        .forEach(
            view ->
                views.add(
                    view.name(),
                    view.predictedRows(),
                    view.rows(),
                    Words.bytes((double) view.predictedBytes()),
                    Words.bytes((double) view.bytes()),
                    Words.decimal(view.seconds(), 2)));
    StringBuilder text = new StringBuilder(views + "\n" + times(outcome));
    outcome.queries().stream()
        .filter(query -> query.difference() != null)
        .forEach(
            query ->
                text.append("DIFFERS on ")
                    .append(query.view())
                    .append(": ")
                    .append(query.difference())
                    .append("\n  ")
                    .append(Words.brief(query.sql(), 300))
                    .append('\n'));
    text.append(reasons(outcome, "left alone", Verification.Query::reason))
        .append(reasons(outcome, "not timed", Verification.Query::untimedReason));
    return Grid.printable(text + VerificationSummary.of(outcome) + "\n");
  }

  private static String times(Verification outcome) {
    int timed = VerificationSummary.timed(outcome).size();
    return timed == 0
        ? ""
        : VerificationSummary.times(outcome, MOST_QUERIES, QUERY_LENGTH)
            + (timed > MOST_QUERIES
                ? "and " + (timed - MOST_QUERIES) + " more, which --report and --json list\n"
                : "")
            + "\n";
  }

  /** Returns a line for each of the most common reasons of one kind. */
  private static String reasons(
      Verification outcome, String fate, Function<Verification.Query, @Nullable String> reason) {
    return outcome.queries().stream()
        .flatMap(query -> Stream.ofNullable(reason.apply(query)))
        .collect(
            Collectors.groupingBy(
                why -> why.replaceFirst("^(no view of the plan) has.*", "$1 has its levels"),
                TreeMap::new,
                Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MOST_REASONS)
        .map(why -> Words.count(why.getValue(), "query") + " " + fate + ": " + why.getKey() + "\n")
        .collect(Collectors.joining());
  }
}
