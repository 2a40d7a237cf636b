package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Names;
import dev.viewsmith.sql.Star;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plan's views as tables with columns.
 *
 * @param lossy the joins in which some fact rows find no match
 * @param views each after the view that it is built from
 */
public record ViewSet(Star star, Set<String> lossy, List<Built> views) {
  /** A column that holds a sum, count, minimum or maximum. */
  public record Stored(String name, Expr aggregate) {}

  /** A view, and the name of the view that it is built from, if it is not built from the facts. */
  public record Built(
      String name, View levels, long rows, List<Stored> stored, @Nullable String parent) {
    public Optional<String> column(Expr aggregate) {
      return stored.stream()
          .filter(column -> column.aggregate().equals(aggregate))
          .map(Stored::name)
          .findFirst();
    }
  }

  public ViewSet {
    views = views.stream().sorted(Comparator.comparing(Built::levels).reversed()).toList();
  }

  /** Returns each level's column name. */
  public static List<String> levelColumns(Levels levels) {
    return levels.names(levels.finest()).stream().map(new Names(List.of())::unique).toList();
  }

  public Built named(String name) {
    return views.stream().filter(view -> view.name().equals(name)).findFirst().orElseThrow();
  }
}
