package dev.viewsmith.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something to draw on: an SVG picture, or a window's canvas. */
public interface Surface {
  /** The size of all text, and about the width of one of its characters. */
  double FONT_SIZE = 12;

  double CHARACTER_WIDTH = 6.8;

  /** Which point of a text is placed. */
  enum Align {
    START,
    MIDDLE,
    END
  }

  /** Draws a line through points given as x, y, x, y and so on. */
  void line(Ink ink, double opacity, double width, boolean dashed, double... points);

  void dot(Ink ink, double opacity, double x, double y, double radius);

  void ring(Ink ink, double width, double x, double y, double radius);

  void box(Ink ink, double opacity, double x, double y, double width, double height);

  /** Writes one line of text, whose middle is at y. */
  void text(Ink ink, Align align, boolean bold, double x, double y, String text);

  /** Marks an area that shows a tip when pointed at, and that may stand for a view's levels. */
  void hint(
      double x, double y, double width, double height, String tip, @Nullable List<String> view);
}
