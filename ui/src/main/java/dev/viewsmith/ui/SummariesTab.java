package dev.viewsmith.ui;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.LatticeFigure;
import dev.viewsmith.report.PlanCharts;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/**
 * Which summary covers which views, what they take, and one view's exact and approximate values.
 */
final class SummariesTab {
  private static final String INTRODUCTION =
      "Summaries give approximate answers for every view in little space. Choose the error"
          + " that you can accept, and press Summarise. They suit small, dense cubes: switch"
          + " levels off on the left first.";

  private final Workbench workbench;
  private final LatticePane lattice;
  private final FigureView sizes;
  private final FigureView cells;
  private final Label about = Widgets.paragraph("");
  private final Label empty = Widgets.paragraph(INTRODUCTION, "text-muted", "page");
  private final BooleanProperty present = new SimpleBooleanProperty();

  SummariesTab(Workbench workbench, FigureView.Look look) {
    this.workbench = workbench;
    lattice = new LatticePane("summary-lattice", look);
    sizes = new FigureView(look);
    cells = new FigureView(look);
    workbench.shown.addListener((value, before, now) -> draw());
    workbench.selected.addListener((value, before, now) -> describe());
  }

  Region build() {
    Settings settings = workbench.settings;
    StringProperty error = new SimpleStringProperty("10%");
    TextField field = Widgets.field("error", error, "10%", "The error to accept");
    ComboBox<String> measure =
        Widgets.choice("measure", settings.measure, List.of(), "The measure to summarise");
    workbench.measures.addListener((value, before, now) -> measure.getItems().setAll(now));
    measure.setPrefWidth(330);
    settings.error.addListener(
        (value, before, now) -> error.set(now.isEmpty() ? error.get() : now));
    Button compare =
        Widgets.button(
            "cells",
            "Show exact and approximate values",
            "Reads this view's exact cells from the data",
            this::compare,
            "small");
    compare.disableProperty().bind(workbench.selected.isNull());
    sizes.setPrefHeight(104);
    VBox side = Widgets.column("side", sizes, about, compare, Widgets.growing(cells));
    side.setPrefWidth(400);
    side.getStyleClass().add("right-side");
    BorderPane body = Widgets.growing(new BorderPane(lattice.build(), null, side, null, null));

    Widgets.shownWhile(body, present);
    Widgets.shownWhile(empty, present.not());
    HBox tools =
        Widgets.row(
            Widgets.label("Error"),
            field,
            Widgets.label("Measure"),
            measure,
            Widgets.label("Form"),
            Widgets.choice("form", settings.form, AdviceRequest.forms(), "The kind of summary"),
            Widgets.button(
                "summarise",
                "Summarise",
                "Add summaries to the plan",
                () -> settings.error.set(field.getText()),
                "accent"),
            Widgets.button(
                "no-summaries",
                "Remove",
                "Take the summaries out of the plan",
                () -> settings.error.set("")));
    tools.getStyleClass().add("tools");
    return new VBox(tools, body, empty);
  }

  private void draw() {
    Shown shown = workbench.shown.get();
    Optional<Summaries> summaries =
        Optional.ofNullable(shown).flatMap(its -> its.model().plan().summaries());
    empty.setText(
        shown != null && shown.plan().summaries().isPresent()
            ? "The plan summarises "
                + workbench.settings.measure.get()
                + ". Pick that cube on the left to see how, or choose a measure of this one."
            : INTRODUCTION);
    present.set(summaries.isPresent());
    if (shown != null && summaries.isPresent()) {
      lattice.show(LatticeFigure.ofSummaries(shown.model(), shown.layout(), summaries.get()));
      sizes.show(PlanCharts.summarySizes(summaries.get()));
    }
    describe();
  }

  private void describe() {
    cells.show(null);
    List<Summaries.Part> parts =
        Optional.ofNullable(workbench.shown.get())
            .flatMap(shown -> shown.model().plan().summaries())
            .map(Summaries::parts)
            .orElse(List.of());
    about.setText(
        IntStream.range(0, parts.size())
            .boxed()
            .flatMap(
                i ->
                    parts.get(i).serves().stream()
                        .filter(view -> view.levels().equals(workbench.selected.get()))
                        .map(
                            view ->
                                "("
                                    + view.label()
                                    + ") is served by summary "
                                    + (i + 1)
                                    + ", which holds "
                                    + parts.get(i).description()
                                    + ". Its mean error is "
                                    + Words.percent(view.error())
                                    + "."))
            .findFirst()
            .orElse("Click a view in the lattice to see what serves it, and how well."));
  }

  private void compare() {
    List<String> view = workbench.selected.get();
    if (view != null) {
      workbench.cells(view, values -> cells.show(PlanCharts.cells("the selected view", values)));
    }
  }
}
