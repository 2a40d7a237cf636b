package dev.viewsmith.ui;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.report.LatticeFigure;
import dev.viewsmith.report.PlanCharts;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.geometry.Orientation;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;

/** The lattice between the inspector and the charts, and the greedy's picks one by one. */
final class PlanTab {
  final LatticePane lattice;

  private final Workbench workbench;
  private final List<FigureView> charts;
  private final Label caption = Widgets.label("", "caption");

  /** How many of the greedy's picks are shown, or -1 for the plan itself. */
  private final IntegerProperty step = new SimpleIntegerProperty(-1);

  PlanTab(Workbench workbench, FigureView.Look look) {
    this.workbench = workbench;
    lattice = new LatticePane("lattice", look);
    charts = Stream.generate(() -> new FigureView(look)).limit(3).toList();
    workbench.shown.addListener(
        (value, before, now) -> {
          step.set(-1);
          draw();
        });
    step.addListener((value, before, now) -> draw());
  }

  Region build() {
    Button back =
        Widgets.button(
            "step-back",
            "‹",
            "The pick before",
            () -> step.set(Math.max(0, step.get() - 1)),
            "small");
    Button next =
        Widgets.button(
            "step-next",
            "›",
            "The next pick",
            () ->
                step.set(
                    Math.min(requireNonNull(workbench.shown.get()).picks().size(), step.get() + 1)),
            "small");
    Button stepping =
        Widgets.button(
            "steps",
            "",
            "Watch the greedy pick views one by one, and the benefits fall",
            () -> step.set(step.get() < 0 ? 0 : -1),
            "small");
    stepping
        .textProperty()
        .bind(step.map(number -> number.intValue() < 0 ? "Step through" : "Done"));
    Stream.of(back, next, caption)
        .forEach(node -> Widgets.shownWhile(node, step.greaterThanOrEqualTo(0)));
    caption.setId("caption");
    caption.setMaxWidth(Double.MAX_VALUE);
    HBox row = Widgets.row(charts.stream().map(Widgets::growing).toArray(FigureView[]::new));
    charts.forEach(chart -> chart.setPrefSize(200, 170));
    row.getStyleClass().add("charts");
    BorderPane top =
        new BorderPane(
            new BorderPane(lattice.build(back, next, stepping), null, null, caption, null),
            null,
            new InspectorPane(workbench).build(),
            null,
            null);
    SplitPane split = new SplitPane(top, row);
    split.setOrientation(Orientation.VERTICAL);
    split.setDividerPositions(0.7);
    return split;
  }

  private void draw() {
    Shown shown = workbench.shown.get();
    if (shown == null) {
      return;
    }
    PlanCharts figures = new PlanCharts(shown.model());
    List<Integer> built =
        step.get() < 0 ? shown.model().chosen() : shown.picks().subList(0, step.get());
    LatticeFigure figure =
        step.get() < 0
            ? shown.figure()
            : LatticeFigure.afterPicks(shown.model(), shown.layout(), built);
    lattice.show(figure);
    charts
        .get(0)
        .show(step.get() < 0 ? figures.benefits() : figures.benefitsLeft(figure.benefits()));
    charts.get(1).show(figures.curve());
    charts.get(2).show(figures.queries(built));
    caption.setText(
        built.isEmpty()
            ? "The greedy takes the most benefit per unit of space. Press › for its first pick."
            : "Pick "
                + built.size()
                + " of "
                + shown.picks().size()
                + ": "
                + shown.model().size(built.get(built.size() - 1)).label());
  }
}
