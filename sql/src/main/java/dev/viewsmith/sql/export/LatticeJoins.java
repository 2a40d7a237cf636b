package dev.viewsmith.sql.export;

import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The joins of a star that a Calcite lattice follows rightly, and why it would not follow the
 * others.
 */
final class LatticeJoins {
  private final Star star;
  private final List<Link> links = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  LatticeJoins(ViewSet views) {
    star = views.star();
    List<Link> plain = star.links().stream().filter(link -> fault(link, views).isEmpty()).toList();
    for (Link link : star.links()) {
      fault(link, views)
          .or(() -> repeated(link))
          .or(() -> faultOfParent(link.parents().get(0), plain))
          .ifPresentOrElse(
              fault ->
                  warnings.add(
                      "Calcite's lattice leaves out the join '"
                          + link.name()
                          + "': "
                          + fault
                          + "."),
              () -> links.add(link));
    }
  }

  List<Link> links() {
    return List.copyOf(links);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Returns whether the lattice has the fact table or join of this name. */
  boolean has(String alias) {
    return alias.equals(star.fact().name())
        || links.stream().anyMatch(link -> link.name().equals(alias));
  }

  private Optional<String> fault(Link link, ViewSet views) {
    if (views.lossy().contains(link.name())) {
      return Optional.of("some facts find no match in it, and a lattice has only inner joins");
    }
    if (!link.conditions().isEmpty()) {
      return Optional.of("it has a condition beside its keys");
    }
    if (link.keys().size() > 1) {
      return Optional.of("it has more than one key");
    }
    // Calcite casts one of two such keys, and then no longer knows it for a column.
    Expr key = link.keys().get(0);
    if (!(key.arg(0) instanceof Expr.Column left
        && key.arg(1) instanceof Expr.Column right
        && left.type().equals(right.type()))) {
      return Optional.of("its keys are of two types");
    }
    return isSame(link.table(), star.fact())
        ? Optional.of("it joins the fact table to itself")
        : Optional.empty();
  }

  /** Calcite fails on a tile that reads two uses of one table. */
  private Optional<String> repeated(Link link) {
    return links.stream()
        .filter(earlier -> isSame(earlier.table(), link.table()))
        .findFirst()
        .map(earlier -> "'" + earlier.name() + "' already joins " + link.table().name());
  }

  /**
   * Calcite finds a join's parent by its table and not by its alias, so it may take the wrong use.
   */
  private Optional<String> faultOfParent(String parent, List<Link> plain) {
    if (!has(parent)) {
      return Optional.of("it hangs on '" + parent + "', which is left out");
    }
    Table table = star.table(parent);
    return plain.stream().filter(link -> isSame(link.table(), table)).count() > 1
        ? Optional.of("it hangs on " + table.name() + ", which is joined twice")
        : Optional.empty();
  }

  private boolean isSame(Table one, Table other) {
    return star.relation(one).equals(star.relation(other));
  }
}
