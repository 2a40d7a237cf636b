package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.Equality;
import java.util.Optional;
import java.util.Set;

/**
 * Computes a value of one fact from the view's row that stands for it. An expression can be
 * computed when it is a level, or needs only a period that a level has, or its operands can be
 * computed.
 *
 * <pre>
 * floor(qty / 5) * 5, upper(stores.region)
 * floor(v.qty / 5) * 5, upper(v.region)
 * </pre>
 */
final class RowValues {
  final TimeCuts times;
  final JoinKeys keys;

  private final Offer offer;
  private final Set<String> joinedBack;

  /** Takes the joins whose tables the rewrite joins to the view. */
  RowValues(Offer offer, StarBlock block, Set<String> joinedBack) {
    this.offer = offer;
    this.joinedBack = joinedBack;
    times = new TimeCuts(offer);
    keys = new JoinKeys(offer, block);
  }

  Expr of(Expr expr) {
    if (expr instanceof Expr.Aggregate || expr instanceof Expr.Window) {
      throw new Declined(
          Cause.SINGLE_ROWS,
          "it ranks or adds up single rows inside another expression, and views hold only groups",
          expr);
    }
    if (!StarBlock.readsStar(expr) && !expr.contains(Expr.Window.class)) {
      return expr;
    }
    boolean joined =
        !joinedBack.isEmpty()
            && expr.columns().stream().allMatch(column -> joinedBack.contains(column.relation()));
    Optional<Expr> level =
        offer
            .level(expr)
            .filter(
                column -> !joined || Interchange.equality(offer.star, expr) == Equality.IDENTICAL);
    if (level.isPresent()) {
      return level.get();
    }
    if (expr instanceof Expr.Column column) {
      return joined
          ? column
          : times.day(column).or(() -> keys.across(column)).orElseThrow(() -> missing(column));
    }
    return times.match(expr).orElseGet(() -> operands(expr));
  }

  /**
   * Returns whether a value is read from the view as one, and not put together from its operands.
   */
  boolean isLeaf(Expr expr) {
    return expr instanceof Expr.Column
        || offer.level(expr).isPresent()
        || times.match(expr).isPresent();
  }

  private Expr operands(Expr expr) {
    try {
      return expr.map(this::of);
    } catch (Declined e) {
      int level = offer.star.levels().indexOf(expr);
      if (level >= 0 && !offer.star.isFixed(level)) {
        throw new Declined(
            Cause.SESSION,
            "the level "
                + offer.star.cube().levels().get(level).name()
                + " depends on the session's time zone or settings, or on the clock, so a view's"
                + " values of it may not be the query's",
            expr);
      }
      throw e;
    }
  }

  private Declined missing(Expr.Column column) {
    return times.cuts(column)
        ? new Declined(
            Cause.TOO_FINE,
            "it uses "
                + column.name()
                + " more finely than the cube's grains, or in another time zone",
            column)
        : new Declined(
            Cause.MISSING_LEVEL,
            "it uses the column " + column.name() + ", which is not a level of the cube",
            column);
  }
}
