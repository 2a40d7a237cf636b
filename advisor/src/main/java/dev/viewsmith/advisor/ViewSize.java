package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Size;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Basis;
import java.util.List;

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

  static ViewSize of(Levels levels, View view, Size size, long rowBytes) {
    return new ViewSize(
        levels.names(view),
        levels.label(view),
        size.rows(),
        size.low(),
        size.high(),
        size.basis(),
        size.rows() * rowBytes);
  }
}
