package dev.viewsmith.cli;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.PlanSummary;
import dev.viewsmith.report.SummariesReport;
import dev.viewsmith.report.ViewTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A plan as text that a database's owner can act on. */
final class PlanText {

  private static final int MOST_SUMMARISED = 16;

  /** With more names than these cut short, their levels would bury the figures. */
  private static final int MOST_FOOTNOTES = 3;

  private PlanText() {}

  static String of(Plan plan) {
    PlanSummary summary = new PlanSummary(plan);
    List<String> paragraphs = new ArrayList<>(List.of(summary.heading() + "\n"));
    paragraphs.add(
        plan.views().isEmpty()
            ? "No view is worth building.\n"
            : new ViewTable(plan).narrow().toString());
    List<String> footnotes = summary.footnotes();
    if (footnotes.size() > MOST_FOOTNOTES) {
      paragraphs.add(
          footnotes.size()
              + " names are cut short. The report and --json give every view's levels.\n");
    } else if (!footnotes.isEmpty()) {
      paragraphs.add(footnotes.stream().map(Words::wrap).collect(Collectors.joining()));
    }
    // The outlook has its own paragraphs, at the end.
    paragraphs.add(
        summary.figures().entrySet().stream()
            .filter(figure -> !figure.getKey().equals("Outlook"))
            .map(
                figure ->
                    String.format(Locale.ROOT, "%-9s%s", figure.getKey(), figure.getValue()) + "\n")
            .collect(Collectors.joining()));
    plan.changes().map(PlanText::of).ifPresent(paragraphs::add);
    plan.summaries()
        .map(SummariesReport::new)
        .ifPresent(
            report ->
                paragraphs.addAll(
                    List.of(
                        report.heading() + "\n",
                        report.parts().toString(),
                        report.errors(MOST_SUMMARISED).toString(),
                        Words.wrap(report.comparison()))));
    if (!plan.queries().isEmpty()) {
      paragraphs.addAll(new ServiceText(plan).paragraphs());
    }
    return Grid.printable(String.join("\n", paragraphs));
  }

  private static String of(Plan.Changes changes) {
    if (changes.add().isEmpty() && changes.drop().isEmpty()) {
      return "Nothing needs to change: the earlier plan's views stay as they are.\n";
    }
    return listed("Keep", changes.keep())
        + listed("Add", changes.add())
        + listed("Drop", changes.drop())
        + "To make these changes, export the plan with --script migrate.\n";
  }

  private static String listed(String verb, List<String> views) {
    return String.format(
            Locale.ROOT,
            "%-9s%s",
            verb,
            views.isEmpty() ? "nothing" : String.join("\n" + " ".repeat(9), views))
        + "\n";
  }

  static String of(Plan.Explanation explanation) {
    return Words.wrap(
        Grid.printable(
            "("
                + explanation.label()
                + ") is "
                + (explanation.chosen() ? "" : "not ")
                + "in the plan. "
                + explanation.reason()));
  }
}
