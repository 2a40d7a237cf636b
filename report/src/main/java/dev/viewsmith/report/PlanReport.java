package dev.viewsmith.report;

import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan as one self-contained HTML page. With several cubes, the whole plan comes first and then
 * each cube.
 */
public final class PlanReport {
  private static final int MOST_QUERIES = 50;

  /** Longer lists are folded away, so that they do not bury what follows. */
  private static final int MOST_OBSTACLES = 5;

  private static final int MOST_NOTES = 2;

  /** A cube's lattice gets this much height for each candidate, between the two limits. */
  private static final int HEIGHT_PER_VIEW = 22;

  private static final int LEAST_HEIGHT = 160;
  private static final int FULL_HEIGHT = 620;

  private final Plan plan;
  private final @Nullable Verification verified;
  private final PlanSummary summary;
  private final Page page;

  private PlanReport(Plan plan, @Nullable Verification verified) {
    this.plan = plan;
    this.verified = verified;
    summary = new PlanSummary(plan);
    page = new Page("Views to build for " + summary.subject());
  }

  public static String html(Plan plan) {
    return html(plan, null);
  }

  /** Returns the page with what a verification of the plan measured, if there was one. */
  public static String html(Plan plan, @Nullable Verification verified) {
    return new PlanReport(plan, verified).write();
  }

  private String write() {
    page.note(summary.heading());
    page.lead(summary.verdict());
    summary.figures().forEach((name, text) -> page.note(name + ": " + text));
    if (verified != null) {
      measurements(verified);
    }
    if (plan.cubes().size() == 1) {
      onlyCube();
    } else {
      severalCubes();
    }
    queries();
    summaries();
    page.heading("The SQL, for " + plan.dialect());
    page.code(plan.export(ExportRequest.to(plan.dialect())).text());
    return page.html();
  }

  private void measurements(Verification outcome) {
    page.heading("What was measured");
    page.note(VerificationSummary.of(outcome).replace('\n', ' '));
    warn(outcome.warnings());
    Grid times = VerificationSummary.times(outcome, Integer.MAX_VALUE, 160);
    if (times.rows().size() > 1) {
      page.folded("Each query's times", () -> page.table(times));
    }
  }

  private void onlyCube() {
    PlanModel model = new PlanModel(plan);
    PlanCharts charts = new PlanCharts(model);
    warn(plan.warnings());
    page.heading("The views");
    page.table(new ViewTable(plan).of(plan.views(), true));
    summary.footnotes().forEach(page::note);
    page.heading("The lattice");
    page.wide(LatticeFigure.of(model, new LatticeLayout(model)), FULL_HEIGHT);
    page.figures(List.of(charts.benefits(), charts.curve(), charts.queries(model.chosen())), true);
    obstacles();
  }

  private void severalCubes() {
    List<CubeShare> shares =
        CubeShare.all(plan).stream()
            .sorted(Comparator.comparingDouble(share -> -share.benefit()))
            .toList();
    List<PlanModel> models =
        shares.stream().map(share -> new PlanModel(plan, share.cube())).toList();
    warn(summary.sharedWarnings());
    obstacles();
    budget(shares, models.get(0));
    models.forEach(this::cube);
  }

  private void warn(List<String> warnings) {
    warnings.forEach(warning -> page.note("Warning: " + warning));
  }

  private void obstacles() {
    if (plan.outlook().obstacles().isEmpty()) {
      return;
    }
    page.heading(summary.obstaclesHeading());
    page.note(
        "Each share is of all the "
            + (summary.isTimed() ? "time that the log takes" : "rows that the log reads")
            + " once the views are built.");
    page.table(summary.obstacleTable(0, MOST_OBSTACLES));
    int more = plan.outlook().obstacles().size() - MOST_OBSTACLES;
    if (more > 0) {
      page.folded(
          Words.count(more, "more reason"),
          () -> page.table(summary.obstacleTable(MOST_OBSTACLES, more)));
    }
  }

  private void budget(List<CubeShare> shares, PlanModel any) {
    Grid table = new Grid("Cube", ">Fact rows", ">Views", ">Space", ">Saving", ">Calls", ">Served");
    shares.forEach(
        share ->
            table.add(
                share.cube(),
                Words.number((double) plan.cube(share.cube()).factRows()),
                share.views(),
                summary.space(share.space()),
                PlanSummary.share(share.saving()),
                Words.number(share.calls()),
                Words.number(share.served())));
    page.heading("How the budget is shared");
    page.table(table);
    if (!plan.queries().isEmpty()) {
      page.note("A call that reads several cubes counts for each.");
    }
    page.figures(
        List.of(
            bars("Space by cube", shares, CubeShare::ofSpace, Ink.BLUE),
            bars("Saving by cube", shares, CubeShare::saving, Ink.ORANGE),
            new PlanCharts(any).curve()),
        true);
  }

  private static Figure bars(
      String title, List<CubeShare> shares, ToDoubleFunction<CubeShare> part, Ink ink) {
    return new Bars(
        title,
        shares.stream()
            .map(
                share ->
                    new Bars.Bar(
                        share.cube(),
                        part.applyAsDouble(share),
                        PlanSummary.share(part.applyAsDouble(share)),
                        ink,
                        null))
            .toList());
  }

  private void cube(PlanModel model) {
    String cube = model.cube();
    page.heading("The cube " + cube);
    page.note(CubeShare.of(plan, cube).text());
    List<String> warnings = summary.warnings(cube);
    notes(
        Words.count(warnings.size(), "warning"),
        warnings.stream().map(warning -> "Warning: " + warning).toList());
    List<Plan.ChosenView> views =
        plan.views().stream().filter(view -> view.cube().equals(cube)).toList();
    if (!views.isEmpty()) {
      page.table(new ViewTable(plan).of(views, true));
      notes("The levels of the views whose names are cut short", summary.footnotes(views));
    }
    page.wide(
        LatticeFigure.of(model, new LatticeLayout(model)),
        Math.min(FULL_HEIGHT, LEAST_HEIGHT + HEIGHT_PER_VIEW * model.count()));
    if (!model.chosen().isEmpty()) {
      PlanCharts charts = new PlanCharts(model);
      page.figures(List.of(charts.benefits(), charts.queries(model.chosen())), true);
    }
  }

  private void notes(String title, List<String> notes) {
    if (notes.size() > MOST_NOTES) {
      page.folded(title, () -> notes.forEach(page::note));
    } else {
      notes.forEach(page::note);
    }
  }

  private void queries() {
    if (plan.queries().isEmpty()) {
      return;
    }
    Grid queries =
        summary.isTimed()
            ? new Grid(">Calls", "Query", "Reads, or why not", ">Foretold")
            : new Grid(">Calls", "Query", "Reads, or why not");
    plan.queries().stream()
        .sorted(Comparator.comparingDouble(query -> -query.weight()))
        .limit(MOST_QUERIES)
        .forEach(
            query ->
                queries.add(
                    Stream.concat(
                            Stream.of(
                                Words.number(query.weight()),
                                Words.brief(query.sql(), 160),
                                QueryOutcome.of(query)),
                            Stream.ofNullable(query.seconds()).map(QueryOutcome::times))
                        .toArray()));
    page.heading("The most called queries");
    page.table(queries);
  }

  private void summaries() {
    plan.summaries()
        .map(SummariesReport::new)
        .ifPresent(
            report -> {
              page.heading(report.heading());
              page.table(report.parts());
              page.table(report.errors(Integer.MAX_VALUE));
              page.note(report.comparison());
            });
  }
}
