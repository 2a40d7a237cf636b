package dev.viewsmith.advisor.workload;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.table.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Says in a star of today what the expressions of an earlier plan's star mean. Two joins are the
 * same if they reach one table on the same conditions, whatever they are called.
 */
final class Translation {
  private final Star earlier;
  private final Star star;
  private final Map<String, String> relations = new HashMap<>();

  /** Takes two stars of the same facts. */
  Translation(Star earlier, Star star) {
    this.earlier = earlier;
    this.star = star;
    relations.put(earlier.fact().name(), star.fact().name());
    for (Link old : earlier.links()) {
      star.links().stream()
          .filter(link -> isSame(old, link))
          .findFirst()
          .ifPresent(link -> relations.put(old.name(), link.name()));
    }
  }

  /** Returns whether an earlier star's table is a table of today's, in the same source. */
  static boolean isSame(Star earlier, Table old, Star star, Table table) {
    boolean placed = old.placement() != null && table.placement() != null;
    return placed
        ? old.relation().equals(table.relation())
        : location(earlier, old, star).equals(location(star, table, star));
  }

  /** Returns what the cube of one star would call a table of another. */
  static String location(Star owner, Table table, Star reader) {
    return owner.cube().source() == null
        ? Locations.relative(reader.cube().folder(), owner.cube().folder(), table.location())
        : table.location();
  }

  private boolean isSame(Link old, Link link) {
    Map<String, String> supposed = new HashMap<>(relations);
    supposed.put(old.name(), link.name());
    return isSame(earlier, old.table(), star, link.table())
        && supposed.keySet().containsAll(old.parents())
        && Set.copyOf(Exprs.map(old.on(), each -> renamed(each, supposed)))
            .equals(Set.copyOf(link.on()));
  }

  /** Returns today's name of the fact table, and of each earlier join that the star has. */
  Map<String, String> relations() {
    return Map.copyOf(relations);
  }

  /**
   * Returns the same value in today's star, unless a join or column is gone or has another type.
   */
  Optional<Expr> of(Expr old) {
    if (!old.columns().stream().map(Expr.Column::relation).allMatch(relations::containsKey)) {
      return Optional.empty();
    }
    Expr expr = renamed(old, relations);
    return Optional.of(expr).filter(unused -> expr.columns().stream().allMatch(this::isThere));
  }

  private boolean isThere(Expr.Column column) {
    return star.table(column.relation())
        .column(column.name())
        .map(found -> star.column(column.relation(), found))
        .filter(column::equals)
        .isPresent();
  }

  static Expr renamed(Expr expr, Map<String, String> relations) {
    return expr.replace(
        Expr.Column.class,
        column ->
            new Expr.Column(
                requireNonNull(relations.get(column.relation())), column.name(), column.type()));
  }

  /** Returns a column as a cube file names it. */
  static String reference(Star star, Expr.Column column) {
    return column.relation().equals(star.fact().name())
        ? column.name()
        : column.relation() + "." + column.name();
  }
}
