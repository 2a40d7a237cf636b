package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a plan keeps in order to tell the bytes of one cube's views.
 *
 * @param aggregates in the order in which the cube lists them
 * @param measured the views whose bytes were confirmed on the data
 */
public record Storage(
    Engine engine,
    List<StoredColumn> levels,
    List<StoredColumn> aggregates,
    List<Measured> measured) {
  /** The bytes of the view of some levels, by their numbers, under one layout. */
  public record Measured(
      List<Integer> levels,
      List<Integer> order,
      List<List<Integer>> indexes,
      long rows,
      long bytes) {
    View view() {
      return View.of(levels.stream().mapToInt(level -> level).toArray());
    }

    Layout layout() {
      return new Layout(order, indexes);
    }
  }

  Storage with(View view, Layout layout, long rows, long bytes) {
    Measured more =
        new Measured(
            Arrays.stream(view.levels()).boxed().toList(),
            layout.order(),
            layout.indexes(),
            rows,
            bytes);
    return new Storage(
        engine, levels, aggregates, Stream.concat(measured.stream(), Stream.of(more)).toList());
  }
}
