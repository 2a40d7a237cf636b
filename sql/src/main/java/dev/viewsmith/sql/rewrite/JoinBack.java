package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Joins the view to the tables that the rewrite still needs. A view's row stands for facts that
 * agree on all its levels, so they all join alike: a view that holds a key answers for every column
 * that the key reaches, and can be joined to any other table or subquery.
 *
 * <pre>
 * SELECT city, sum(qty) FROM sales JOIN stores ON store = id GROUP BY city
 * SELECT stores.city, sum(v.sum_qty) FROM sales_by_store AS v JOIN stores ON v.store = stores.id GROUP BY stores.city
 * </pre>
 */
record JoinBack(Offer offer, StarBlock block, Set<String> links) {
  /** Returns these joins and the one that a decline shows the need of, if there is a new one. */
  Optional<JoinBack> mending(Decline decline) {
    return Stream.ofNullable(decline.subject())
        .flatMap(subject -> subject.columns().stream())
        .map(Expr.Column::relation)
        .filter(
            link ->
                block.tables().containsKey(link)
                    && !link.equals(offer.star.fact().name())
                    && !links.contains(link))
        .findFirst()
        .map(
            link ->
                new JoinBack(
                    offer,
                    block,
                    Stream.concat(links.stream(), Stream.of(link)).collect(Collectors.toSet())));
  }

  /**
   * Returns the star's tables that are joined back and then the other sources, with their
   * conditions as the query has them.
   */
  List<Select.Source> sources() {
    return Stream.concat(
            block.tables().values().stream()
                .map(StarBlock.Use::source)
                .filter(source -> links.contains(source.alias())),
            block.select().from().stream())
        .toList();
  }

  /** Moves each condition that joins an inner source to those before it into that source's ON. */
  Select placeConditions(Select select) {
    List<Expr> where = new ArrayList<>(select.where());
    List<Select.Source> sources = new ArrayList<>();
    Set<String> later =
        select.from().stream()
            .map(Select.Source::alias)
            .collect(Collectors.toCollection(HashSet::new));
    for (Select.Source source : select.from()) {
      later.remove(source.alias());
      List<Expr> on =
          source.left() || links.contains(source.alias())
              ? List.of()
              : where.stream()
                  .filter(
                      condition -> {
                        Set<String> read =
                            condition.columns().stream()
                                .map(Expr.Column::relation)
                                .collect(Collectors.toSet());
                        return read.size() > 1
                            && read.contains(source.alias())
                            && Collections.disjoint(read, later)
                            && !condition.any(
                                part ->
                                    part instanceof Expr.Parameter
                                        || part instanceof Expr.Subquery
                                        || part instanceof Expr.Outer);
                      })
                  .toList();
      where.removeAll(on);
      sources.add(
          on.isEmpty() ? source : new Select.Source(source.relation(), source.alias(), false, on));
    }
    return select.withFrom(sources, where);
  }

  /**
   * Puts the view before a SELECT's sources, and gives each an alias that hides no table of an
   * outer query.
   */
  Select joinTo(Relation view, Select select, Set<String> viewColumns) {
    List<Expr.Outer> outers = Exprs.find(select.expressions(), Expr.Outer.class);
    for (Expr.Outer outer : outers) {
      if (outer.parts().size() == 1
          && (!select.from().isEmpty()
              || viewColumns.contains(Words.fold(outer.parts().get(0).text())))) {
        throw new Declined(
            Cause.NAME,
            "the name "
                + outer.parts().get(0).text()
                + " of an outer query could be taken for a column of the view");
      }
    }
    Names names =
        new Names(
            outers.stream()
                .flatMap(outer -> outer.parts().stream().limit(outer.parts().size() - 1L))
                .map(Identifier::text)
                .toList());
    Map<String, String> aliases = new HashMap<>();
    for (Select.Source source : select.from()) {
      StarBlock.Use use = block.tables().get(source.alias());
      String written =
          (use != null ? use.input() : requireNonNull(block.inputs().get(source.alias()))).alias();
      aliases.put(source.alias(), names.numbered(written.isEmpty() ? "q" : written));
    }
    aliases.put(Offer.VIEW, names.numbered("v"));
    List<Select.Source> sources =
        Stream.concat(Stream.of(Select.Source.of(view, Offer.VIEW)), select.from().stream())
            .map(
                source ->
                    new Select.Source(
                        source.relation(),
                        requireNonNull(aliases.get(source.alias())),
                        source.left(),
                        source.on()))
            .toList();
    return select
        .withFrom(sources, select.where())
        .map(
            expr ->
                expr.replace(
                    Expr.Column.class,
                    column ->
                        new Expr.Column(
                            requireNonNull(aliases.get(column.relation())),
                            column.name(),
                            column.type())));
  }
}
