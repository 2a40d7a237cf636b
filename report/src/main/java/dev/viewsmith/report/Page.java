package dev.viewsmith.report;

import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** One self-contained HTML page. It has no scripts, and all that it is given stays text. */
final class Page {
  private static final String STYLE =
      """
      body{margin:0 auto;max-width:1180px;padding:24px;font:15px/1.5 system-ui,sans-serif;background:var(--paper);color:var(--text)}
      h1{font-size:26px;margin:0}h2{font-size:19px;margin:32px 0 4px}p{margin:6px 0;max-width:85ch}
      .note{color:var(--muted)}.lead{border-left:4px solid var(--blue);padding:6px 14px;margin:16px 0;font-size:17px}
      .scroll{overflow-x:auto}table{border-collapse:collapse;margin:10px 0;font-variant-numeric:tabular-nums}
      th,td{padding:4px 10px;border-bottom:1px solid var(--grid);text-align:left;vertical-align:top}th{vertical-align:bottom}
      summary{cursor:pointer}.right{text-align:right}td.right{white-space:nowrap}
      .figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,340px),1fr));gap:18px;margin-top:12px}
      pre{overflow-x:auto;padding:12px;border:1px solid var(--grid);border-radius:6px;font-size:13px}
      svg{width:100%;height:auto;font-size:12px;fill:currentColor}polyline,ellipse{fill:none;stroke:currentColor}
      """;

  private final String title;
  private final StringBuilder body = new StringBuilder();

  Page(String title) {
    this.title = title;
    element("h1", "", title);
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private void element(String tag, String style, String text) {
    body.append('<')
        .append(tag)
        .append(style.isEmpty() ? "" : " class=\"" + style + "\"")
        .append('>')
        .append(escape(text))
        .append("</")
        .append(tag)
        .append(">\n");
  }

  void heading(String text) {
    element("h2", "", text);
  }

  void lead(String text) {
    element("p", "lead", text);
  }

  void note(String text) {
    element("p", "note", text);
  }

  void table(Grid grid) {
    body.append("<div class=\"scroll\"><table>");
    for (int row = 0; row < grid.rows().size(); row++) {
      body.append("<tr>");
      List<String> cells = grid.rows().get(row);
      for (int i = 0; i < cells.size(); i++) {
        element(row == 0 ? "th" : "td", grid.isRight(i) ? "right" : "", cells.get(i));
      }
      body.append("</tr>");
    }
    body.append("</table></div>\n");
  }

  /** Adds some parts behind a line that opens them. */
  void folded(String title, Runnable parts) {
    body.append("<details>");
    element("summary", "note", title);
    parts.run();
    body.append("</details>\n");
  }

  void code(String text) {
    element("pre", "", text);
  }

  void wide(Figure figure, int height) {
    body.append(Svg.of(figure, 1130, height, true));
  }

  void figures(List<Figure> figures, boolean tips) {
    body.append(
        figures.stream()
            .map(figure -> Svg.of(figure, 380, 270, tips))
            .collect(Collectors.joining("", "<div class=\"figures\">", "</div>\n")));
  }

  private static String colours(boolean dark) {
    return Arrays.stream(Ink.values())
        .map(ink -> "--" + Words.fold(ink.name()) + ":" + ink.hex(dark))
        .collect(Collectors.joining(";", ":root{", "}"));
  }

  String html() {
    String inks =
        Arrays.stream(Ink.values())
            .map(ink -> Words.fold(ink.name()))
            .map(name -> "svg ." + name + "{color:var(--" + name + ")}")
            .collect(Collectors.joining());
    return "<!doctype html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
        + " content=\"width=device-width,initial-scale=1\">\n"
        + "<title>"
        + escape(title)
        + "</title>\n<style>"
        + colours(false)
        + "@media(prefers-color-scheme:dark){"
        + colours(true)
        + "}\n"
        + STYLE
        + inks
        + "</style></head>\n<body>\n"
        + body
        + "</body></html>\n";
  }
}
