package dev.viewsmith.ui;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.CubeShare;
import dev.viewsmith.report.PlanSummary;
import dev.viewsmith.report.ViewTable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextArea;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The views to build, or all about the one that is selected. */
final class InspectorPane {
  private static final int MOST_QUERIES = 5;

  /** A view can have dozens of levels. They are all listed among its facts. */
  private static final int LONGEST_LABEL = 64;

  private final Workbench workbench;
  private final VBox content = Widgets.column("side");

  InspectorPane(Workbench workbench) {
    this.workbench = workbench;
    workbench.shown.addListener((value, before, now) -> fill());
    workbench.selected.addListener((value, before, now) -> fill());
    workbench.counted.addListener((value, before, now) -> fill());
  }

  Region build() {
    ScrollPane pane = Widgets.scrolling(content);
    pane.setPrefWidth(300);
    pane.getStyleClass().add("right-side");
    return pane;
  }

  private void fill() {
    Shown shown = workbench.shown.get();
    content.getChildren().clear();
    if (shown != null) {
      int view = shown.model().find(workbench.selected.get());
      if (view < 0) {
        list(shown);
      } else {
        describe(shown, view);
      }
    }
  }

  private void add(Node... nodes) {
    content.getChildren().addAll(nodes);
  }

  private void list(Shown shown) {
    Plan plan = shown.model().plan();
    if (shown.hasSeveralCubes()) {
      Label share = Widgets.paragraph(CubeShare.of(shown.plan(), shown.cube()).text());
      share.setId("share");
      add(Widgets.paragraph(shown.cube(), "title-4"), share);
    }
    if (plan.views().isEmpty()) {
      add(Widgets.paragraph("Click a dot to see why it was not chosen.", "text-muted"));
    } else {
      add(
          Widgets.heading("Build these views"),
          Widgets.paragraph("Click one, or any dot, to see why.", "text-muted"));
    }
    for (Plan.ChosenView view : plan.views()) {
      Label number = Widgets.label(String.valueOf(shown.model().number(view)), "badge");
      HBox row =
          Widgets.row(
              number,
              new VBox(
                  Widgets.paragraph(Words.brief(view.label(), LONGEST_LABEL)),
                  Widgets.label(
                      (view.basis() == Basis.EXACT ? "" : "~")
                          + Words.count(view.rows(), "row")
                          + " · "
                          + Words.bytes((double) view.bytes())
                          + " · saves "
                          + (view.seconds() == null
                              ? PlanSummary.share(shown.model().saving(view.benefit()))
                              : Words.seconds(view.seconds().saved())),
                      "text-muted",
                      "text-small")));
      row.getStyleClass().add("chosen");
      row.setId("chosen-" + number.getText());
      row.setOnMouseClicked(event -> workbench.selected.set(view.levels()));
      add(row);
    }
    PlanSummary summary = new PlanSummary(shown.plan());
    Stream.concat(summary.sharedWarnings().stream(), summary.warnings(shown.cube()).stream())
        .filter(warning -> !warning.contains("not confirmed"))
        .forEach(warning -> add(Widgets.paragraph(warning, "warning", "text-small")));
  }

  private void describe(Shown shown, int number) {
    Plan plan = shown.model().plan();
    ViewSize view = shown.model().size(number);
    List<String> levels = view.levels();
    Optional<Plan.ChosenView> chosen =
        plan.views().stream().filter(each -> each.levels().equals(levels)).findFirst();
    Settings settings = workbench.settings;
    List<String> named = shown.names().view(levels);
    PlanSummary summary = new PlanSummary(shown.plan());
    Long counted = workbench.counted.get().get(named);
    Label reason = Widgets.paragraph("…");
    reason.setId("reason");
    workbench.explain(levels, explanation -> reason.setText(explanation.reason()));
    Button count =
        Widgets.button(
            "count", "Count", "Count its rows exactly", () -> workbench.count(levels), "small");
    count.setDisable(counted != null || view.basis() == Basis.EXACT);
    add(
        Widgets.button(
            "back",
            "‹ All chosen views",
            "Clear the selection (Esc)",
            () -> workbench.selected.set(null),
            "flat",
            "small",
            "accent"),
        Widgets.paragraph(Words.brief(view.label(), LONGEST_LABEL), "title-4"),
        Widgets.label(
            chosen
                .map(its -> "View " + shown.model().number(its) + " of the plan")
                .orElse("Not in the plan"),
            chosen.isPresent() ? "warning" : "text-muted",
            "text-bold"),
        reason,
        Widgets.row(
            Widgets.button(
                "pin",
                settings.pinned.contains(named) ? "Unpin" : "Pin",
                "A pinned view is always in the plan",
                () -> settings.toggle(settings.pinned, named),
                "small"),
            Widgets.button(
                "exclude",
                settings.excluded.contains(named) ? "Allow" : "Exclude",
                "An excluded view is never in the plan",
                () -> settings.toggle(settings.excluded, named),
                "small"),
            count),
        fact(
            "Rows",
            counted != null || view.basis() == Basis.EXACT
                ? Words.number((double) Objects.requireNonNullElse(counted, view.rows()))
                    + ", exact"
                : "about "
                    + Words.number((double) view.rows())
                    + ", "
                    + view.basis()
                    + "\n"
                    + Words.number((double) view.low())
                    + " to "
                    + Words.number((double) view.high())),
        fact("Bytes", Words.bytes((double) view.bytes())),
        fact(
            summary.isTimed() ? "Saves" : "Benefit",
            chosen
                .map(its -> summary.amount(PlanSummary.benefit(its)))
                .orElse(
                    shown.model().fits(number)
                        ? summary.amount(shown.figure().benefits()[number]) + ", alone"
                        : "none within the budget")),
        fact("Levels", levels.isEmpty() ? "none" : String.join(", ", levels)));
    chosen.ifPresent(this::describeBuild);
    List<String> queries =
        shown.plan().queries().isEmpty()
            ? plan.workload().stream()
                .filter(query -> levels.containsAll(query.levels()))
                .map(query -> shown.model().size(shown.model().find(query.levels())).label())
                .toList()
            : plan.queries().stream()
                .filter(query -> query.reads().stream().anyMatch(read -> serves(levels, read)))
                .map(Plan.Statement::sql)
                .toList();
    add(Widgets.heading("Can serve " + Words.count(queries.size(), "query")));
    queries.stream()
        .skip(Math.max(0, queries.size() - MOST_QUERIES))
        .forEach(query -> add(Widgets.label(Words.brief(query, 120), "text-muted", "text-small")));
    TextArea sql = Widgets.code("view-sql");
    sql.setText(plan.sql(levels));
    add(Widgets.heading("SQL"), sql);
  }

  private void describeBuild(Plan.ChosenView view) {
    if (view.seconds() != null) {
      add(fact("Refresh", Words.seconds(view.seconds().refresh()) + " each time"));
    }
    if (!ViewTable.layout(view).isEmpty()) {
      add(fact(ViewTable.layoutHeading(view), ViewTable.layout(view)));
    }
    add(fact("Built from", view.builtFrom()));
  }

  private static boolean serves(List<String> view, Plan.Read read) {
    return Stream.concat(Stream.ofNullable(read.levels()), read.alternatives().stream())
        .anyMatch(view::containsAll);
  }

  private static HBox fact(String name, String value) {
    Label label = Widgets.label(name, "text-muted");
    label.setMinWidth(68);
    return new HBox(6, label, Widgets.paragraph(value));
  }
}
