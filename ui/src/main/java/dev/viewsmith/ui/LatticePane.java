package dev.viewsmith.ui;

import dev.viewsmith.report.LatticeFigure;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The lattice with its search, filter, zoom and pan. */
final class LatticePane {
  private static final double ZOOM_STEP = 1.5;

  final FigureView canvas;
  final TextField search =
      Widgets.tipped(new TextField(), "search", "Keeps bright the views that have these levels");

  private final ToggleButton focused =
      Widgets.tipped(
          new ToggleButton("Chosen only"),
          "chosen-only",
          "Shows only the marked views and their neighbours");
  private LatticeFigure.Viewport viewport = LatticeFigure.Viewport.WHOLE;
  private @Nullable LatticeFigure whole;
  private @Nullable LatticeFigure filtered;
  private double lastX;
  private double lastY;

  LatticePane(String id, FigureView.Look look) {
    canvas = new FigureView(look);
    canvas.setId(id);
    search.setPromptText("Find levels");
    search.setPrefColumnCount(9);
    search.getStyleClass().add("small");
    focused.getStyleClass().add("small");
    focused.setMinWidth(Region.USE_PREF_SIZE);
    search.textProperty().addListener((value, before, now) -> filter());
    focused
        .selectedProperty()
        .addListener(
            (value, before, now) -> {
              filter();
              fit();
            });
    canvas.setOnScroll(
        event ->
            look(
                viewport.zoomed(
                    Math.pow(1.004, event.getDeltaY()),
                    event.getX() / canvas.getWidth(),
                    event.getY() / canvas.getHeight())));
    canvas.setOnMousePressed(this::remember);
    canvas.setOnMouseDragged(
        event -> {
          look(
              viewport.moved(
                  (event.getX() - lastX) / canvas.getWidth(),
                  (event.getY() - lastY) / canvas.getHeight()));
          remember(event);
        });
  }

  private void remember(MouseEvent event) {
    lastX = event.getX();
    lastY = event.getY();
  }

  Region build(Node... moreTools) {
    HBox tools = Widgets.row(search, focused, Widgets.growing(new Region()));
    tools.getChildren().addAll(moreTools);
    tools
        .getChildren()
        .addAll(
            Widgets.button("zoom-out", "−", "Zoom out", () -> zoom(false), "small"),
            Widgets.button(
                "zoom-in",
                "+",
                "Zoom in, or use the wheel. Drag to pan.",
                () -> zoom(true),
                "small"),
            Widgets.button("fit", "Fit", "Show the whole lattice", this::fit, "small"));
    tools.setSpacing(5);
    tools.getStyleClass().add("tools");
    VBox pane = new VBox(tools, Widgets.growing(canvas));
    pane.setMinWidth(0);
    return pane;
  }

  void zoom(boolean in) {
    look(viewport.zoomed(in ? ZOOM_STEP : 1 / ZOOM_STEP, 0.5, 0.5));
  }

  void fit() {
    look(LatticeFigure.Viewport.WHOLE);
  }

  void show(LatticeFigure figure) {
    if (whole == null || whole.model().count() != figure.model().count()) {
      viewport = LatticeFigure.Viewport.WHOLE;
    }
    whole = figure;
    filter();
  }

  private void filter() {
    if (whole != null) {
      filtered =
          new LatticeFigure(
              whole.model(),
              focused.isSelected()
                  ? whole.layout().around(whole.model(), List.copyOf(whole.marks().keySet()))
                  : whole.layout(),
              whole.marks(),
              whole.links(),
              whole.benefits(),
              search.getText().isBlank() ? null : whole.model().search(search.getText()),
              viewport,
              whole.key());
      look(viewport);
    }
  }

  private void look(LatticeFigure.Viewport next) {
    viewport = next;
    if (filtered != null) {
      canvas.show(filtered.seen(next));
    }
  }
}
