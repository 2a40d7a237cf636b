package dev.viewsmith.advisor;

import dev.viewsmith.advisor.format.Json;
import dev.viewsmith.advisor.sizing.CubeStatistics;
import dev.viewsmith.advisor.sizing.SizingMethod;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.util.List;

/** The sizes of a cube's views, from the coarsest to the finest. */
public record Sizes(
    String name,
    long factRows,
    EstimatorUsed estimator,
    Total total,
    List<ViewSize> views,
    List<String> warnings) {
  /**
   * The size of all the listed views together. Its interval adds up the views' own, so it holds
   * however their errors are related.
   *
   * @param blowUp its rows over the fact table's
   */
  public record Total(long rows, long low, long high, long bytes, double blowUp) {
    static Total of(List<ViewSize> views, long factRows) {
      long rows = views.stream().mapToLong(ViewSize::rows).sum();
      return new Total(
          rows,
          views.stream().mapToLong(ViewSize::low).sum(),
          views.stream().mapToLong(ViewSize::high).sum(),
          views.stream().mapToLong(ViewSize::bytes).sum(),
          (double) rows / (double) Math.max(1, factRows));
    }
  }

  public Sizes {
    views = List.copyOf(views);
    warnings = List.copyOf(warnings);
  }

  /** Sizes the views of a cube that answer a least one. */
  static Sizes measure(CubeStatistics cube, SizingMethod method, View least, Progress progress) {
    Sizer.Settings settings = method.settings(cube, progress);
    List<ViewSize> sizes =
        ViewSize.all(
            cube.levels(),
            cube.sizes(method.estimator(), Lattice.list(cube.levels(), least), settings, progress),
            cube.footprint());
    return new Sizes(
        cube.star().cube().name(),
        cube.factRows(),
        EstimatorUsed.of(method.estimator(), settings),
        Total.of(sizes, cube.factRows()),
        sizes,
        cube.listingNotes(least));
  }

  /** Returns the {@code viewsmith-sizes} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-sizes", 1, this));
  }
}
