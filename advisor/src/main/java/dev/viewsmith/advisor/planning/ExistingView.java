package dev.viewsmith.advisor.planning;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A view that is built already, and could stay just as it is.
 *
 * @param levels those that it has columns for. The cube may since have gained coarser ones.
 * @param aggregates the names of its other columns, in their order
 * @param parent the view that it was built from, if any
 */
public record ExistingView(
    String name, View levels, List<String> aggregates, Layout layout, @Nullable String parent) {
  static ExistingView of(ViewSet.Built view) {
    return new ExistingView(
        view.name(),
        view.levels(),
        view.stored().stream().map(ViewSet.Stored::name).toList(),
        view.layout(),
        view.parent());
  }
}
