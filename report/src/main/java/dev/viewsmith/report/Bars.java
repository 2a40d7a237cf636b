package dev.viewsmith.report;

import dev.viewsmith.lattice.support.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Horizontal bars, as many as there is room for. */
record Bars(String title, List<Bar> bars) implements Figure {
  private static final double ROW = 18;

  record Bar(String label, double value, String figure, Ink ink, @Nullable List<String> view) {}

  @Override
  public void draw(Surface surface, double width, double height, @Nullable List<String> selected) {
    surface.text(Ink.TEXT, Surface.Align.START, true, 4, 10, title);
    double most = Math.max(1e-9, bars.stream().mapToDouble(Bar::value).max().orElse(1));
    int room = Math.max(1, (int) ((height - 24) / ROW));
    int shown = bars.size() <= room ? bars.size() : room - 1;
    double left =
        Math.min(
            width * 0.52,
            12
                + Surface.CHARACTER_WIDTH
                    * bars.stream().mapToInt(bar -> bar.label().length()).max().orElse(0));
    for (int i = 0; i < shown; i++) {
      Bar bar = bars.get(i);
      double middle = 32 + i * ROW;
      double length = Math.max(1, (width - left - 62) * bar.value() / most);
      if (selected != null && selected.equals(bar.view())) {
        surface.box(Ink.GRID, 1, 0, middle - ROW / 2, width, ROW);
      }
      surface.text(
          Ink.TEXT,
          Surface.Align.START,
          false,
          4,
          middle,
          Words.brief(bar.label(), Math.max(4, (int) (left / Surface.CHARACTER_WIDTH))));
      surface.box(bar.ink(), 1, left, middle - 5, length, 10);
      surface.text(Ink.MUTED, Surface.Align.START, false, left + length + 5, middle, bar.figure());
      surface.hint(0, middle - ROW / 2, width, ROW, bar.label() + ": " + bar.figure(), bar.view());
    }
    if (shown < bars.size() || bars.isEmpty()) {
      surface.text(
          Ink.MUTED,
          Surface.Align.START,
          false,
          4,
          32 + shown * ROW,
          bars.isEmpty() ? "None" : "and " + (bars.size() - shown) + " more");
    }
  }
}
