package dev.viewsmith.estimators;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns sketches' estimates into sizes, from the sketches and the row count alone. */
public final class SketchedSizes {
  private SketchedSizes() {}

  /** Returns the views, and the single-dimension views whose sketches bound them. */
  public static List<View> withParts(Levels levels, List<View> views) {
    return Stream.concat(
            views.stream(), views.stream().flatMap(view -> levels.parts(view).stream()))
        .distinct()
        .toList();
  }

  /** Returns the views' sizes, given estimates for all of {@link #withParts}. */
  public static List<Size> of(
      Levels levels, List<View> views, Map<View, Estimate> estimates, long factRows) {
    List<Size> sizes = new ArrayList<>();
    for (View view : views) {
      // The domain is itself estimated, so only the top of its interval is used, and it never makes
      // a size exact.
      double domain = 1;
      for (View part : levels.parts(view)) {
        domain *= Math.max(2, Math.ceil(requireNonNull(estimates.get(part)).high()));
      }
      long most = (long) Math.min((double) factRows, domain);
      sizes.add(Size.within(requireNonNull(estimates.get(view)), 1, most, Basis.SKETCHED));
    }
    return sizes;
  }
}
