package dev.viewsmith.ui;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.report.Figure;
import dev.viewsmith.report.Ink;
import dev.viewsmith.report.LatticeFigure;
import dev.viewsmith.report.Surface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.geometry.Point2D;
import javafx.geometry.VPos;
import javafx.scene.Cursor;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/**
 * A canvas that fills its space with a figure, shows its tips, and reports the view that is clicked
 * or pointed at.
 */
final class FigureView extends Region implements Surface {
  private static final Font PLAIN = Font.font(Widgets.FONT, FONT_SIZE);
  private static final Font BOLD = Font.font(Widgets.FONT, FontWeight.BOLD, FONT_SIZE);

  private record Hint(
      double x, double y, double width, double height, String tip, @Nullable List<String> view) {}

  private final Canvas canvas = new Canvas();
  private final GraphicsContext graphics = canvas.getGraphicsContext2D();
  private final Map<Ink, Color> colours = new EnumMap<>(Ink.class);
  private final List<Hint> hints = new ArrayList<>();
  private final Look look;
  private @Nullable Figure figure;
  private @Nullable Hint hovered;
  private boolean stale;

  /** The theme and the selection, which all figures share. */
  record Look(BooleanProperty dark, ObjectProperty<@Nullable List<String>> selected) {}

  FigureView(Look look) {
    this.look = look;
    canvas.setManaged(false);
    getChildren().add(canvas);
    setMinSize(60, 60);
    look.dark().addListener((value, before, now) -> redraw());
    look.selected().addListener((value, before, now) -> redraw());
    setOnMouseMoved(event -> hover(hintAt(event.getX(), event.getY())));
    setOnMouseExited(event -> hover(null));
    setOnMouseClicked(
        event -> {
          Hint hint = hintAt(event.getX(), event.getY());
          if (event.isStillSincePress()
              && (figure instanceof LatticeFigure || (hint != null && hint.view() != null))) {
            look.selected().set(hint == null ? null : hint.view());
          }
        });
  }

  void show(@Nullable Figure next) {
    figure = next;
    hovered = null;
    setAccessibleText(next == null ? "" : next.title());
    redraw();
  }

  /** Returns the middle of a view's mark, as it was last drawn. */
  Optional<Point2D> placeOf(List<String> view) {
    return hints.stream()
        .filter(hint -> view.equals(hint.view()))
        .findFirst()
        .map(hint -> localToScreen(hint.x() + hint.width() / 2, hint.y() + hint.height() / 2));
  }

  private @Nullable Hint hintAt(double x, double y) {
    return hints.stream()
        .filter(
            hint ->
                x >= hint.x()
                    && x <= hint.x() + hint.width()
                    && y >= hint.y()
                    && y <= hint.y() + hint.height())
        .reduce((first, last) -> last)
        .orElse(null);
  }

  private void hover(@Nullable Hint hint) {
    if (!Objects.equals(hint, hovered)) {
      hovered = hint;
      setCursor(hint != null && hint.view() != null ? Cursor.HAND : Cursor.DEFAULT);
      redraw();
    }
  }

  /** Drawing waits for the next frame, so many changes cost one picture. */
  private void redraw() {
    stale = true;
    requestLayout();
  }

  @Override
  protected void layoutChildren() {
    if (!stale && canvas.getWidth() == getWidth() && canvas.getHeight() == getHeight()) {
      return;
    }
    stale = false;
    canvas.setWidth(getWidth());
    canvas.setHeight(getHeight());
    Arrays.stream(Ink.values())
        .forEach(ink -> colours.put(ink, Color.web(ink.hex(look.dark().get()))));
    hints.clear();
    graphics.clearRect(0, 0, getWidth(), getHeight());
    use(Ink.PAPER, 1).fillRect(0, 0, getWidth(), getHeight());
    if (figure != null) {
      figure.draw(
          this,
          getWidth(),
          getHeight(),
          hovered != null && hovered.view() != null ? hovered.view() : look.selected().get());
    }
    if (hovered != null && !(figure instanceof LatticeFigure)) {
      String tip = Words.brief(hovered.tip(), (int) (getWidth() / CHARACTER_WIDTH));
      double length = Math.min(getWidth(), CHARACTER_WIDTH * tip.length() + 8);
      double left = Math.max(0, Math.min(getWidth() - length, hovered.x() - length / 2));
      box(Ink.TEXT, 0.92, left, Math.max(0, hovered.y() - 22), length, 20);
      text(
          Ink.PAPER,
          Align.MIDDLE,
          false,
          left + length / 2,
          Math.max(0, hovered.y() - 22) + 10,
          tip);
    }
  }

  private GraphicsContext use(Ink ink, double opacity) {
    graphics.setGlobalAlpha(opacity);
    graphics.setFill(colours.get(ink));
    return graphics;
  }

  private GraphicsContext pen(Ink ink, double opacity, double width, boolean dashed) {
    graphics.setGlobalAlpha(opacity);
    graphics.setStroke(colours.get(ink));
    graphics.setLineWidth(width);
    graphics.setLineDashes(dashed ? new double[] {5, 4} : new double[0]);
    return graphics;
  }

  @Override
  public void line(Ink ink, double opacity, double width, boolean dashed, double... points) {
    IntFunction<double[]> every =
        offset ->
            IntStream.range(0, points.length / 2)
                .mapToDouble(i -> points[2 * i + offset])
                .toArray();
    pen(ink, opacity, width, dashed)
        .strokePolyline(every.apply(0), every.apply(1), points.length / 2);
  }

  @Override
  public void dot(Ink ink, double opacity, double x, double y, double radius) {
    // A square of a few pixels looks the same as a circle, and is far quicker by the thousand.
    if (radius < 2) {
      use(ink, opacity).fillRect(x - radius * 0.85, y - radius * 0.85, 1.7 * radius, 1.7 * radius);
    } else {
      use(ink, opacity).fillOval(x - radius, y - radius, 2 * radius, 2 * radius);
    }
  }

  @Override
  public void ring(Ink ink, double width, double x, double y, double radius) {
    pen(ink, 1, width, false).strokeOval(x - radius, y - radius, 2 * radius, 2 * radius);
  }

  @Override
  public void box(Ink ink, double opacity, double x, double y, double width, double height) {
    use(ink, opacity).fillRoundRect(x, y, width, height, 4, 4);
  }

  @Override
  public void text(Ink ink, Align align, boolean bold, double x, double y, String text) {
    graphics.setFont(bold ? BOLD : PLAIN);
    graphics.setTextAlign(
        align == Align.START
            ? TextAlignment.LEFT
            : align == Align.END ? TextAlignment.RIGHT : TextAlignment.CENTER);
    graphics.setTextBaseline(VPos.CENTER);
    use(ink, 1).fillText(text, x, y);
  }

  @Override
  public void hint(
      double x, double y, double width, double height, String tip, @Nullable List<String> view) {
    hints.add(new Hint(x, y, width, height, tip, view));
  }
}
