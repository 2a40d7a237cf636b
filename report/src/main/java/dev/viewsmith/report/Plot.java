package dev.viewsmith.report;

import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Series of points on two axes, with a legend of those that have a name. */
record Plot(String title, Axis x, Axis y, List<Series> series) implements Figure {
  enum Style {
    DOTS,
    MARKS,
    LINE,
    STEPS,
    DASHED
  }

  record Point(double x, double y, String tip, @Nullable List<String> view) {
    Point(double x, double y) {
      this(x, y, "", null);
    }
  }

  record Series(String name, Style style, Ink ink, List<Point> points) {}

  private record Frame(double left, double top, double right, double bottom) {}

  @Override
  public void draw(Surface surface, double width, double height, @Nullable List<String> selected) {
    surface.text(
        Ink.TEXT,
        Surface.Align.START,
        true,
        4,
        10,
        Words.brief(title, Math.max(4, (int) (width / Surface.CHARACTER_WIDTH))));
    double top = legend(surface, width) + (y.label().isEmpty() ? 4 : 22);
    Frame frame = new Frame(50, top, width - 16, Math.max(top + 10, height - 38));
    surface.text(Ink.MUTED, Surface.Align.START, false, 4, top - 14, y.label());
    surface.text(
        Ink.MUTED,
        Surface.Align.MIDDLE,
        false,
        (frame.left() + frame.right()) / 2,
        height - 9,
        x.label());
    for (double tick : y.ticks(Math.max(2, (int) ((frame.bottom() - top) / 28)))) {
      surface.line(
          Ink.GRID, 1, 1, false, frame.left(), down(frame, tick), frame.right(), down(frame, tick));
      surface.text(
          Ink.MUTED,
          Surface.Align.END,
          false,
          frame.left() - 6,
          down(frame, tick),
          y.format().apply(tick));
    }
    for (double tick : x.ticks(Math.max(2, (int) (width / 80)))) {
      surface.line(
          Ink.GRID, 1, 1, false, across(frame, tick), top, across(frame, tick), frame.bottom());
      surface.text(
          Ink.MUTED,
          Surface.Align.MIDDLE,
          false,
          across(frame, tick),
          frame.bottom() + 12,
          x.format().apply(tick));
    }
    series.forEach(each -> draw(surface, frame, each));
    series.stream()
        .flatMap(each -> each.points().stream())
        .filter(point -> selected != null && selected.equals(point.view()))
        .forEach(
            point ->
                surface.dot(Ink.PURPLE, 1, across(frame, point.x()), down(frame, point.y()), 4.5));
  }

  /** Draws the legend below the title, and returns where it ends. */
  private double legend(Surface surface, double width) {
    double left = width;
    double line = 10;
    for (Series each : series) {
      if (!each.name().isEmpty()) {
        double length = 32 + Surface.CHARACTER_WIDTH * each.name().length();
        if (left + length > width) {
          left = 4;
          line += 17;
        }
        if (each.style() == Style.DOTS || each.style() == Style.MARKS) {
          surface.dot(each.ink(), 1, left + 8, line, 4);
        } else {
          surface.line(each.ink(), 1, 2, each.style() == Style.DASHED, left, line, left + 16, line);
        }
        surface.text(Ink.MUTED, Surface.Align.START, false, left + 21, line, each.name());
        left += length;
      }
    }
    return line + 10;
  }

  private void draw(Surface surface, Frame frame, Series each) {
    DoubleStream.Builder path = DoubleStream.builder();
    double last = frame.left();
    for (Point point : each.points()) {
      double across = across(frame, point.x());
      double down = down(frame, point.y());
      switch (each.style()) {
        case DOTS ->
            surface.dot(
                each.ink(),
                each.points().size() > 100 ? 0.4 : 0.8,
                across,
                down,
                each.points().size() > 100 ? 2 : 3);
        case MARKS -> surface.dot(each.ink(), 1, across, down, 4.5);
        case STEPS -> path.add(last).add(down).add(across).add(down);
        case LINE, DASHED -> path.add(across).add(down);
      }
      if (!point.tip().isEmpty()) {
        surface.hint(across - 5, down - 5, 10, 10, point.tip(), point.view());
      }
      last = across;
    }
    double[] points = path.build().toArray();
    if (points.length > 0) {
      surface.line(
          each.ink(),
          1,
          each.style() == Style.DASHED ? 1.3 : 2,
          each.style() == Style.DASHED,
          points);
    }
  }

  private double across(Frame frame, double value) {
    return frame.left() + x.place(value) * (frame.right() - frame.left());
  }

  private double down(Frame frame, double value) {
    return frame.bottom() - y.place(value) * (frame.bottom() - frame.top());
  }
}
