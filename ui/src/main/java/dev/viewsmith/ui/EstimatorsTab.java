package dev.viewsmith.ui;

import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.ComparisonReport;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;

/** The comparison of estimators: a table, and two charts of the selected one. */
final class EstimatorsTab {
  private EstimatorsTab() {}

  static Region of(Workbench workbench, FigureView.Look look) {
    TableView<Comparison.Result> table =
        Widgets.table("estimators", "Run the comparison to see which estimator suits this data.");
    Widgets.addColumn(table, "Estimator", 0, Comparison.Result::name);
    Widgets.addColumn(
        table, "Estimate / actual", 135, result -> Words.decimal(result.meanRatio(), 3));
    Widgets.addColumn(table, "Scatter", 80, result -> Words.decimal(result.cv(), 3));
    Widgets.addColumn(table, "Worst", 90, result -> Words.decimal(result.worstFactor(), 2) + "x");
    Widgets.addColumn(
        table, "Plan's cost", 100, result -> Words.decimal(result.plans().get(0).costRatio(), 3));
    Widgets.addColumn(
        table,
        "Budget used",
        135,
        result ->
            (result.plans().get(0).overrun() ? "overrun " : "")
                + Words.percent(result.plans().get(0).budgetUsed()));
    Widgets.addColumn(table, "Seconds", 90, result -> Words.decimal(result.seconds(), 2));
    FigureView errors = new FigureView(look);
    FigureView costs = new FigureView(look);
    String intro =
        "Counts up to 1,000 views exactly, and judges each estimator by its errors and by the plan"
            + " that it leads to without confirmation.";
    Label advice = Widgets.paragraph(intro);
    workbench.comparison.addListener(
        (value, before, now) -> {
          advice.setText(now == null ? intro : now.recommendation());
          table.getItems().setAll(now == null ? List.of() : now.estimators());
          table.getItems().stream()
              .filter(result -> result.name().equals(workbench.settings.estimator.get()))
              .forEach(table.getSelectionModel()::select);
        });
    table
        .getSelectionModel()
        .selectedItemProperty()
        .addListener(
            (value, before, result) -> {
              Comparison comparison = workbench.comparison.get();
              errors.show(
                  comparison == null || result == null
                      ? null
                      : new ComparisonReport(comparison).errors(result));
              costs.show(
                  comparison == null || result == null
                      ? null
                      : new ComparisonReport(comparison).costs(result));
            });
    Stream.of(table, errors, costs).forEach(node -> Widgets.growing(node).setPrefSize(200, 240));
    HBox charts = Widgets.growing(Widgets.row(errors, costs));
    Widgets.shownWhile(charts, workbench.comparison.isNotNull());
    Label cube = Widgets.label("", "title-4");
    cube.textProperty().bind(workbench.shown.map(shown -> "On " + shown.cube() + " alone"));
    Widgets.shownWhile(cube, workbench.shown.map(Shown::hasSeveralCubes).orElse(false));
    return Widgets.column(
        "page",
        cube,
        Widgets.row(
            Widgets.button(
                "compare",
                "Compare",
                "Run every estimator twice at the current budget",
                () -> workbench.compare(2),
                "accent"),
            advice),
        table,
        charts);
  }
}
