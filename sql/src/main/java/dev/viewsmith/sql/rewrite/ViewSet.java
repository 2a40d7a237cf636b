package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.write.Names;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plan's views as tables with columns, in the engine of its star.
 *
 * @param lossy the joins in which some fact rows find no match
 * @param views each after the view that it is built from
 * @param schema where the views are, or null where they go by their names alone
 */
public record ViewSet(Star star, Set<String> lossy, List<Built> views, @Nullable String schema) {
  /** A column that holds a part of an aggregate. */
  public record Stored(String name, Expr.Aggregate aggregate) {}

  /** A view, and the name of the view that it is built from, if it is not built from the facts. */
  public record Built(
      String name,
      View levels,
      long rows,
      List<Stored> stored,
      @Nullable String parent,
      Layout layout) {
    public Built(
        String name, View levels, long rows, List<Stored> stored, @Nullable String parent) {
      this(name, levels, rows, stored, parent, Layout.NONE);
    }

    public Optional<String> column(Expr.Aggregate aggregate) {
      return stored.stream()
          .filter(column -> column.aggregate().equals(aggregate))
          .map(Stored::name)
          .findFirst();
    }
  }

  public ViewSet {
    views = views.stream().sorted(Comparator.comparing(Built::levels).reversed()).toList();
  }

  /** Takes views in the schema that the star's engine noted for them. */
  public ViewSet(Star star, Set<String> lossy, List<Built> views) {
    this(star, lossy, views, star.isHome() ? star.notes().viewSchema() : null);
  }

  /** Returns each level's column name. */
  public static List<String> levelColumns(Levels levels) {
    return levels.names(levels.finest()).stream().map(new Names(List.of())::unique).toList();
  }

  public Built named(String name) {
    return views.stream().filter(view -> view.name().equals(name)).findFirst().orElseThrow();
  }

  /** Returns the name of a view, or of a table that goes with the views. */
  public Relation.Named relation(String name) {
    return Relation.Named.of(schema, name);
  }
}
