package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Answers for the star's joins without their tables. A view holds left joins, so an inner join
 * becomes a filter on the level that marks matched facts, unless every fact has a match. A key is
 * read from the other side of its join.
 *
 * <pre>
 * SELECT stores.id FROM sales JOIN stores ON store = stores.id
 * SELECT v.store FROM sales_by_store AS v WHERE v.stores_matched
 * </pre>
 */
record JoinKeys(Offer offer, StarBlock block) {
  /** Returns whether the rewrite must itself drop the facts that have no row in a join. */
  boolean needsFilter(Link link) {
    return block.requires(link.name())
        && offer.lossy.contains(link.name())
        && offer.star.links().stream()
            .noneMatch(
                other ->
                    block.requires(other.name())
                        && other.keys().stream()
                            .anyMatch(
                                key -> key.arg(0).columns().get(0).relation().equals(link.name())))
        && block.select().where().stream()
            .noneMatch(condition -> rejectsUnmatched(condition, link));
  }

  /** A plain comparison of a joined column is never true where the join found no row. */
  private boolean rejectsUnmatched(Expr condition, Link link) {
    return condition instanceof Expr.Operation test
        && (test.operator().isInequality()
            || Stream.of(
                    Operator.EQUAL,
                    Operator.NOT_EQUAL,
                    Operator.LIKE,
                    Operator.ILIKE,
                    Operator.IN,
                    Operator.IS_NOT_NULL)
                .anyMatch(test::is))
        && test.arg(0) instanceof Expr.Column column
        && column.relation().equals(link.name())
        && (offer.level(column).isPresent()
            || offer.star.links().stream()
                .flatMap(each -> each.keys().stream())
                .noneMatch(key -> key.any(column::equals)));
  }

  Expr flag(Link link) {
    return offer
        .level(link.matched())
        .orElseThrow(
            () ->
                new Declined(
                    Cause.NOT_STORED,
                    "it drops the facts that have no row in "
                        + link.table().name()
                        + ", and no view marks those",
                    link.matched()));
  }

  Optional<Expr> across(Expr.Column column) {
    return offer.star.links().stream()
        .flatMap(link -> link.keys().stream().flatMap(key -> across(link, key, column).stream()))
        .findFirst();
  }

  private Optional<Expr> across(Link link, Expr key, Expr.Column column) {
    int side = key.args().indexOf(column);
    if (side < 0 || !(key.arg(1 - side) instanceof Expr.Column other)) {
      return Optional.empty();
    }
    boolean sameType =
        column.type().equals(other.type())
            && column.type().equality() == Equality.IDENTICAL
            && !column.type().is(TypeFamily.OTHER)
            && offer.star.describe(column).type().equals(offer.star.describe(other).type());
    boolean integers = column.type().is(TypeFamily.INTEGER) && other.type().is(TypeFamily.INTEGER);
    boolean matched = block.requires(link.name()) || !offer.lossy.contains(link.name());
    // A key with no match may not fit the narrower type, and a filter may be tried before the join.
    boolean narrows =
        integers
            && offer.lossy.contains(link.name())
            && column.type().width().orElseThrow() < other.type().width().orElseThrow();
    if (!(sameType
            || integers
            || (column.type().equals(other.type())
                && column.type() instanceof SqlType.Named named
                && named.is("uuid")))
        || (side == 0 && !matched)) {
      return Optional.empty();
    }
    return offer
        .level(other)
        .map(level -> column.type().equals(other.type()) ? level : level.cast(column.type()))
        .flatMap(
            value ->
                matched && !narrows
                    ? Optional.of(value)
                    : offer.level(link.matched()).map(flag -> Exprs.when(flag, value)));
  }
}
