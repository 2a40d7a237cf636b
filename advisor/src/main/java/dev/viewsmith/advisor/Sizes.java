package dev.viewsmith.advisor;

import java.util.List;

/** The sizes of a cube's views, from the coarsest to the finest. */
public record Sizes(
    String name,
    long factRows,
    EstimatorUsed estimator,
    List<ViewSize> views,
    List<String> warnings) {
  public Sizes {
    views = List.copyOf(views);
    warnings = List.copyOf(warnings);
  }

  /** Returns the {@code viewsmith-sizes} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-sizes", 1, this));
  }
}
