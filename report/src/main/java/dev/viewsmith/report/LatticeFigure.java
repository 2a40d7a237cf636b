package dev.viewsmith.report;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lattice as a picture. A dot's size shows its rows, and its depth of colour its benefit. Edges
 * and names appear as the zoom leaves room for them.
 *
 * @param marks the views that stand out, with the badge of each
 * @param links lines between views that are always drawn
 * @param found the views that a search keeps bright, or null for all
 */
public record LatticeFigure(
    PlanModel model,
    LatticeLayout layout,
    Map<Integer, String> marks,
    List<int[]> links,
    double[] benefits,
    @Nullable BitSet found,
    Viewport viewport,
    List<String> key)
    implements Figure {
  private static final int MOST_WITH_EDGES = 140;
  private static final int MOST_WITH_NAMES = 48;
  private static final double MARK_RADIUS = 9;

  /** How many half-widths a mark may move sideways to keep its number clear of another's. */
  private static final int MOST_NUDGES = 4;

  private static final double LEGEND_HEIGHT = 42;
  private static final double MARGIN = 14;

  /** The part of the layout that is in sight: a magnification, and the place at the top left. */
  public record Viewport(double zoom, double left, double top) {
    public static final Viewport WHOLE = new Viewport(1, 0, 0);

    /** Zooms about a point, given as shares of the picture. */
    public Viewport zoomed(double factor, double x, double y) {
      double next = Math.max(1, Math.min(200, zoom * factor));
      return new Viewport(next, left + x / zoom - x / next, top + y / zoom - y / next).moved(0, 0);
    }

    public Viewport moved(double x, double y) {
      return new Viewport(
          zoom,
          Math.max(0, Math.min(1 - 1 / zoom, left - x / zoom)),
          Math.max(0, Math.min(1 - 1 / zoom, top - y / zoom)));
    }
  }

  /**
   * Returns the picture of a plan: its views by number, each linked to the view that it is built
   * from.
   */
  public static LatticeFigure of(PlanModel model, LatticeLayout layout) {
    List<Integer> chosen = model.chosen();
    List<String> names = model.plan().views().stream().map(Plan.ChosenView::name).toList();
    List<int[]> links =
        IntStream.range(0, names.size())
            .mapToObj(i -> new int[] {i, names.indexOf(model.plan().views().get(i).builtFrom())})
            .filter(link -> link[1] >= 0)
            .map(link -> new int[] {chosen.get(link[0]), chosen.get(link[1])})
            .toList();
    Map<Integer, String> marks = new LinkedHashMap<>();
    model
        .plan()
        .views()
        .forEach(view -> marks.put(model.find(view.levels()), String.valueOf(model.number(view))));
    marks.remove(-1);
    return new LatticeFigure(
        model,
        layout,
        marks,
        links,
        model.benefits(List.of()),
        null,
        Viewport.WHOLE,
        List.of(
            "build this",
            "more benefit",
            model.whole().queries().isEmpty() ? "too large" : "too large, or serves no query"));
  }

  /** Returns the picture after some picks of the greedy, with the benefits that are left. */
  public static LatticeFigure afterPicks(
      PlanModel model, LatticeLayout layout, List<Integer> picks) {
    return new LatticeFigure(
        model,
        layout,
        numbered(picks),
        List.of(),
        model.benefits(picks),
        null,
        Viewport.WHOLE,
        List.of("picked so far", "more benefit left", "none left"));
  }

  /** Returns the picture of a plan's summaries, each linked to the views that it serves. */
  public static LatticeFigure ofSummaries(
      PlanModel model, LatticeLayout layout, Summaries summaries) {
    double[] served = new double[model.count()];
    List<int[]> links =
        summaries.parts().stream()
            .flatMap(
                part ->
                    part.serves().stream()
                        .map(
                            view ->
                                new int[] {model.find(part.levels()), model.find(view.levels())}))
            .filter(link -> link[0] >= 0 && link[1] >= 0)
            .toList();
    links.forEach(link -> served[link[1]] = 1);
    return new LatticeFigure(
        model,
        layout,
        numbered(summaries.parts().stream().map(part -> model.find(part.levels())).toList()),
        links,
        served,
        null,
        Viewport.WHOLE,
        List.of("has a summary", "served by one", "not covered"));
  }

  private static Map<Integer, String> numbered(List<Integer> views) {
    Map<Integer, String> marks = new LinkedHashMap<>();
    views.forEach(view -> marks.put(view, String.valueOf(marks.size() + 1)));
    marks.remove(-1);
    return marks;
  }

  public LatticeFigure seen(Viewport through) {
    return new LatticeFigure(model, layout, marks, links, benefits, found, through, key);
  }

  @Override
  public String title() {
    return "The lattice of views";
  }

  @Override
  public void draw(Surface surface, double width, double height, @Nullable List<String> selected) {
    new Drawing(surface, width, height, model.find(selected)).draw();
  }

  private final class Drawing {
    private final Surface surface;
    private final double width;
    private final double height;
    private final int focus;
    private final int[] visible;
    private final double largest;
    private final List<double[]> taken = new ArrayList<>();
    private final double[] nudges = new double[model.count()];

    Drawing(Surface surface, double width, double height, int focus) {
      this.surface = surface;
      this.width = width;
      this.height = height - LEGEND_HEIGHT;
      this.focus = Arrays.binarySearch(layout.shown, focus) >= 0 ? focus : -1;
      visible =
          Arrays.stream(layout.shown)
              .filter(
                  view -> x(view) > 0 && x(view) < width && y(view) > 0 && y(view) < this.height)
              .toArray();
      largest =
          Math.max(
              1.2,
              Math.min(
                  15,
                  0.46
                      * viewport.zoom()
                      * Math.min(layout.across * width, layout.down * this.height)));
      separateMarks();
    }

    private void separateMarks() {
      List<Integer> placed = new ArrayList<>();
      for (int view : marks.keySet()) {
        if (Arrays.binarySearch(visible, view) < 0) {
          continue;
        }
        // It tries one step right, one left, two right and so on, and stays put if none is free.
        for (int attempt = 1; attempt <= 2 * MOST_NUDGES && touches(view, placed); attempt++) {
          int steps = (attempt + 1) / 2;
          nudges[view] = (attempt % 2 == 1 ? MARK_RADIUS : -MARK_RADIUS) * steps;
        }
        if (touches(view, placed)) {
          nudges[view] = 0;
        }
        placed.add(view);
      }
    }

    private boolean touches(int view, List<Integer> others) {
      return others.stream()
          .anyMatch(other -> Math.hypot(x(view) - x(other), y(view) - y(other)) < 2 * MARK_RADIUS);
    }

    double x(int view) {
      return MARGIN
          + nudges[view]
          + (layout.x[view] - viewport.left()) * viewport.zoom() * (width - 2 * MARGIN);
    }

    double y(int view) {
      return 2 + (layout.y[view] - viewport.top()) * viewport.zoom() * (height - 8);
    }

    double radius(int view) {
      double own =
          largest
              * (0.35
                  + 0.65
                      * Math.log((double) model.size(view).rows() + 1)
                      / Math.log((double) model.plan().factRows() + 1));
      return marks.containsKey(view) ? Math.max(MARK_RADIUS, own) : own;
    }

    void edge(Ink ink, double opacity, double thickness, int from, int to) {
      surface.line(ink, opacity, thickness, false, x(from), y(from), x(to), y(to));
    }

    void draw() {
      if (visible.length <= MOST_WITH_EDGES) {
        BitSet inSight = new BitSet();
        Arrays.stream(visible).forEach(inSight::set);
        inSight.stream()
            .forEach(
                view ->
                    Arrays.stream(layout.children[view])
                        .filter(inSight::get)
                        .forEach(
                            child ->
                                edge(
                                    Ink.MUTED,
                                    visible.length > MOST_WITH_NAMES ? 0.16 : 0.3,
                                    1,
                                    view,
                                    child)));
      }
      links.stream()
          .filter(link -> Arrays.binarySearch(layout.shown, link[1]) >= 0)
          .forEach(link -> edge(Ink.ORANGE, focus < 0 ? 0.55 : 0.2, 1.4, link[0], link[1]));
      if (focus >= 0) {
        Arrays.stream(layout.children[focus])
            .limit(MOST_WITH_NAMES)
            .forEach(child -> edge(Ink.GREEN, 0.9, 1.4, focus, child));
        Arrays.stream(layout.parents[focus])
            .limit(MOST_WITH_NAMES)
            .forEach(parent -> edge(Ink.PURPLE, 0.9, 1.4, focus, parent));
      }
      double most = Math.max(1e-9, Arrays.stream(benefits).max().orElse(1));
      Arrays.stream(visible)
          .filter(view -> !marks.containsKey(view))
          .forEach(view -> dot(view, most));
      List<Integer> marked =
          Arrays.stream(visible)
              .filter(marks::containsKey)
              .boxed()
              .sorted(
                  Comparator.comparingInt(
                      view -> Integer.parseInt(requireNonNull(marks.get(view)))))
              .toList();
      for (int i = marked.size() - 1; i >= 0; i--) {
        mark(marked.get(i));
      }
      if (focus >= 0) {
        surface.ring(Ink.TEXT, 2, x(focus), y(focus), radius(focus) + 3);
        name(focus, true);
      }
      marked.stream().filter(view -> view != focus).forEach(view -> name(view, false));
      Arrays.stream(visible)
          .filter(
              view ->
                  visible.length <= MOST_WITH_NAMES && view != focus && !marks.containsKey(view))
          .forEach(view -> name(view, false));
      legend();
    }

    private boolean isDim(int view) {
      return (found != null && !found.get(view))
          || (focus >= 0 && !model.answers(focus, view) && !model.answers(view, focus));
    }

    private void dot(int view, double most) {
      Ink ink =
          isDim(view)
              ? Ink.MUTED
              : focus >= 0 && view != focus
                  ? (model.answers(focus, view) ? Ink.GREEN : Ink.PURPLE)
                  : benefits[view] > 0 ? Ink.BLUE : Ink.MUTED;
      double opacity =
          isDim(view)
              ? 0.13
              : focus >= 0 || found != null
                  ? 0.85
                  : benefits[view] > 0 ? 0.3 + 0.7 * Math.sqrt(benefits[view] / most) : 0.25;
      if (visible.length <= MOST_WITH_EDGES) {
        surface.dot(Ink.PAPER, 1, x(view), y(view), radius(view));
      }
      surface.dot(ink, opacity, x(view), y(view), radius(view));
      // Where every view is named, a name over another dot would pass for that dot's own.
      if (visible.length <= MOST_WITH_NAMES) {
        reserve(view);
      }
      hint(view);
    }

    private void mark(int view) {
      surface.dot(Ink.PAPER, 1, x(view), y(view), radius(view) + 1.5);
      surface.dot(Ink.ORANGE, isDim(view) ? 0.4 : 1, x(view), y(view), radius(view));
      surface.text(
          Ink.PAPER, Surface.Align.MIDDLE, true, x(view), y(view), requireNonNull(marks.get(view)));
      reserve(view);
      hint(view);
    }

    private void reserve(int view) {
      taken.add(
          new double[] {
            x(view) - radius(view), y(view) - radius(view), 2 * radius(view), 2 * radius(view)
          });
    }

    private void hint(int view) {
      double reach = Math.max(3, radius(view) + 1);
      ViewSize size = model.size(view);
      surface.hint(
          x(view) - reach, y(view) - reach, 2 * reach, 2 * reach, size.label(), size.levels());
    }

    /** Writes a view's name beside it, wherever it covers no mark or other name. */
    private void name(int view, boolean always) {
      String text =
          always
              ? Words.brief(model.size(view).label(), 80)
                  + ": "
                  + PlanSummary.rows(model.size(view).rows(), model.size(view).basis())
                  + " rows"
              : Words.brief(model.size(view).label(), 34);
      double length = Surface.CHARACTER_WIDTH * text.length() * 0.88 + 8;
      double gap = radius(view) + (always ? 6 : 3);
      double centred = Math.max(0, Math.min(width - length, x(view) - length / 2));
      List<double[]> places =
          List.of(
              new double[] {x(view) + gap, y(view) - 8, length, 16},
              new double[] {x(view) - gap - length, y(view) - 8, length, 16},
              new double[] {centred, y(view) - gap - 16, length, 16},
              new double[] {centred, y(view) + gap, length, 16});
      Optional<double[]> free =
          places.stream()
              .filter(
                  box ->
                      box[0] >= 0
                          && box[1] >= 0
                          && box[0] + length <= width
                          && taken.stream().noneMatch(other -> overlap(box, other)))
              .findFirst();
      (always ? free.or(() -> Optional.of(places.get(2))) : free.filter(box -> !isDim(view)))
          .ifPresent(
              box -> {
                taken.add(box);
                surface.box(Ink.PAPER, always ? 0.96 : 0.82, box[0], box[1], box[2], box[3]);
                // A name beside its dot starts there, so a wider font cannot push it over the dot.
                int side = places.indexOf(box);
                surface.text(
                    always || marks.containsKey(view) ? Ink.TEXT : Ink.MUTED,
                    side == 0
                        ? Surface.Align.START
                        : side == 1 ? Surface.Align.END : Surface.Align.MIDDLE,
                    false,
                    box[0] + (side == 0 ? 2 : side == 1 ? length - 2 : length / 2),
                    box[1] + 8,
                    text);
              });
    }

    private boolean overlap(double[] a, double[] b) {
      return a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];
    }

    private void legend() {
      surface.box(Ink.PAPER, 1, 0, height, width, LEGEND_HEIGHT);
      List<Ink> inks =
          List.of(Ink.ORANGE, focus < 0 ? Ink.BLUE : Ink.GREEN, focus < 0 ? Ink.MUTED : Ink.PURPLE);
      List<String> words =
          focus < 0 ? key : List.of(key.get(0), "it answers these", "these answer it");
      double left = 14;
      for (int i = 0; i < inks.size(); i++) {
        surface.dot(inks.get(i), inks.get(i) == Ink.MUTED ? 0.3 : 1, left, height + 12, 5);
        surface.text(Ink.TEXT, Surface.Align.START, false, left + 10, height + 12, words.get(i));
        left += 30 + Surface.CHARACTER_WIDTH * words.get(i).length();
      }
      surface.text(
          Ink.MUTED,
          Surface.Align.START,
          false,
          9,
          height + 30,
          "Each dot is a group-by: finest at the top, and larger with more rows.");
    }
  }
}
