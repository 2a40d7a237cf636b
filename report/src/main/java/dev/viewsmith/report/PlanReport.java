package dev.viewsmith.report;

import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.Comparator;
import java.util.List;

/** A plan as one self-contained HTML page. */
public final class PlanReport {
  private static final int MOST_QUERIES = 50;

  private PlanReport() {}

  public static String html(Plan plan) {
    PlanSummary summary = new PlanSummary(plan);
    PlanModel model = new PlanModel(plan);
    PlanCharts charts = new PlanCharts(model);
    Page page = new Page("Views to build for " + plan.name());
    page.note(summary.heading());
    page.lead(summary.verdict());
    summary.figures().forEach((name, text) -> page.note(name + ": " + text));
    plan.warnings().forEach(warning -> page.note("Warning: " + warning));
    page.heading("The views");
    page.table(summary.views());
    summary.footnotes().forEach(page::note);
    page.heading("The lattice");
    page.wide(LatticeFigure.of(model, new LatticeLayout(model)));
    page.figures(List.of(charts.benefits(), charts.curve(), charts.queries(model.chosen())), true);
    if (!summary.obstacles().isEmpty()) {
      page.heading("What the log still spends its rows on");
      summary.obstacles().forEach(page::note);
    }
    if (!plan.queries().isEmpty()) {
      Grid queries = new Grid(">Calls", "Query", "Reads, or why not");
      plan.queries().stream()
          .sorted(Comparator.comparingDouble(query -> -query.weight()))
          .limit(MOST_QUERIES)
          .forEach(
              query ->
                  queries.add(
                      Words.number(query.weight()),
                      Words.brief(query.sql(), 160),
                      String.valueOf(query.view() != null ? query.view() : query.reason())));
      page.heading("The most called queries");
      page.table(queries);
    }
    plan.summaries()
        .map(SummariesReport::new)
        .ifPresent(
            report -> {
              page.heading(report.heading());
              page.table(report.parts());
              page.table(report.errors(Integer.MAX_VALUE));
              page.note(report.comparison());
            });
    page.heading("The SQL, for " + plan.dialect());
    page.code(plan.export(ExportRequest.to(plan.dialect())).text());
    return page.html();
  }
}
