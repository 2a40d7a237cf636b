package dev.viewsmith.advisor;

import dev.viewsmith.advisor.cost.Footprint;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A view's rows, with their 95% interval from {@code low} to {@code high}.
 *
 * @param levels all of its levels, the coarser ones included
 * @param label its finest levels, as people say them
 */
public record ViewSize(
    List<String> levels, String label, long rows, long low, long high, Basis basis, long bytes) {
  public ViewSize {
    levels = List.copyOf(levels);
  }

  /** Describes views, from the coarsest to the finest. */
  static List<ViewSize> all(Levels levels, Map<View, Size> sizes, Footprint footprint) {
    return new TreeMap<>(sizes)
        .entrySet().stream()
            .map(
                entry -> {
                  Size size = entry.getValue();
                  return new ViewSize(
                      levels.names(entry.getKey()),
                      levels.label(entry.getKey()),
                      size.rows(),
                      size.low(),
                      size.high(),
                      size.basis(),
                      footprint.bytes(entry.getKey(), size.rows(), Layout.NONE));
                })
            .toList();
  }
}
