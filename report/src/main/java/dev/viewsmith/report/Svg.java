package dev.viewsmith.report;

import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A surface that becomes an inline SVG picture, coloured by the page's style sheet. */
final class Svg implements Surface {
  /** More tips than this make a page heavy, and lie too close together to point at. */
  private static final int MOST_HINTS = 800;

  private final StringBuilder shapes = new StringBuilder();
  private final List<String> hints = new ArrayList<>();

  private Svg() {}

  static String of(Figure figure, int width, int height, boolean tips) {
    Svg svg = new Svg();
    figure.draw(svg, width, height, null);
    return "<svg viewBox=\"0 0 "
        + width
        + " "
        + height
        + "\" role=\"img\" aria-label=\""
        + Page.escape(figure.title())
        + "\">"
        + svg.shapes
        + (tips && svg.hints.size() <= MOST_HINTS ? String.join("", svg.hints) : "")
        + "</svg>\n";
  }

  private static String number(double value) {
    return String.valueOf((double) Math.round(value * 10) / 10).replaceFirst("\\.0$", "");
  }

  /** Opens an element whose attributes are given as a name and a number, in turn. */
  private static String open(
      String element, Ink ink, double opacity, String names, double... values) {
    StringBuilder tag =
        new StringBuilder("<" + element + " class=\"" + Words.fold(ink.name()) + "\"");
    String[] attributes = names.split(" ", -1);
    for (int i = 0; i < values.length; i++) {
      tag.append(' ').append(attributes[i]).append("=\"").append(number(values[i])).append('"');
    }
    return tag + (opacity < 1 ? " opacity=\"" + Words.decimal(opacity, 2) + "\"" : "");
  }

  @Override
  public void line(Ink ink, double opacity, double width, boolean dashed, double... points) {
    shapes
        .append(open("polyline", ink, opacity, "stroke-width", width))
        .append(dashed ? " stroke-dasharray=\"5 4\"" : "")
        .append(
            Arrays.stream(points)
                .mapToObj(Svg::number)
                .collect(Collectors.joining(" ", " points=\"", "\"/>")));
  }

  @Override
  public void dot(Ink ink, double opacity, double x, double y, double radius) {
    shapes.append(open("circle", ink, opacity, "cx cy r", x, y, radius)).append("/>");
  }

  @Override
  public void ring(Ink ink, double width, double x, double y, double radius) {
    shapes
        .append(open("ellipse", ink, 1, "cx cy rx ry stroke-width", x, y, radius, radius, width))
        .append("/>");
  }

  @Override
  public void box(Ink ink, double opacity, double x, double y, double width, double height) {
    shapes
        .append(
            open("rect", ink, opacity, "x y width height rx", x, y, Math.max(0, width), height, 2))
        .append("/>");
  }

  @Override
  public void text(Ink ink, Align align, boolean bold, double x, double y, String text) {
    shapes
        .append(open("text", ink, 1, "x y", x, y + FONT_SIZE / 3))
        .append(" text-anchor=\"")
        .append(Words.fold(align.name()))
        .append(bold ? "\" font-weight=\"600\">" : "\">")
        .append(Page.escape(text))
        .append("</text>");
  }

  @Override
  public void hint(
      double x, double y, double width, double height, String tip, @Nullable List<String> view) {
    hints.add(
        open("rect", Ink.PAPER, 0, "x y width height", x, y, width, height)
            + "><title>"
            + Page.escape(tip)
            + "</title></rect>");
  }
}
