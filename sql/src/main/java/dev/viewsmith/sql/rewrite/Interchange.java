package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A view keeps one value for all that are equal to it. That is harmless until an expression can
 * tell them apart: 1.0 from 1.00 as text, or 'Acme' from 'ACME' in a column that ignores case.
 */
record Interchange(Offer offer) {
  /** The functions that make a number with as many places as they are told. */
  private static final Set<String> ROUNDING = Set.of("floor", "ceil", "ceiling", "round", "trunc");

  /** Those whose decimals have the more digits the more places their operands have. */
  private static final Set<String> INEXACT =
      Set.of("sqrt", "exp", "ln", "log", "log10", "log2", "power", "pow");

  /**
   * Others that see only the values of their operands. No catalog tells which do, so any that is
   * not here is taken not to.
   */
  private static final Set<String> BY_VALUE =
      Set.of(
          "abs sign mod width_bucket to_timestamp coalesce nullif ifnull nvl if least greatest"
              .split(" ", -1));

  /** Returns how alike the equal values of an expression over the star are. */
  static Equality equality(Star star, Expr value) {
    SqlType type = star.typing().typeOf(value);
    return type.is(TypeFamily.DECIMAL) && hasFixedPlaces(star, value)
        ? Equality.IDENTICAL
        : type.equality();
  }

  private static boolean hasFixedPlaces(Star star, Expr value) {
    SqlType type = star.typing().typeOf(value);
    if (value instanceof Expr.Call call && ROUNDING.contains(call.name())) {
      return call.args().size() == 1 || call.arg(1).number().isPresent();
    }
    if (Stream.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.NEGATE)
        .anyMatch(value::is)) {
      return value.args().stream().allMatch(arg -> hasFixedPlaces(star, arg));
    }
    return value instanceof Expr.Extract
        || value instanceof Expr.Literal
        || (type.family().isNumber() && type.equality() == Equality.IDENTICAL);
  }

  /**
   * Declines an expression over the view whose value could depend on which of some equal values the
   * view kept.
   */
  void check(Expr translated) {
    if (flow(translated) == Equality.FOLDED) {
      throw loose(translated);
    }
  }

  /** The same for an expression whose values are only told apart, and never shown. */
  void checkCounted(Expr translated) {
    flow(translated);
  }

  /** Returns how far an expression's value may differ from the one that a fact would give. */
  private Equality flow(Expr expr) {
    if (expr instanceof Expr.Column column) {
      int level = offer.levelOf(column);
      return level < 0 || offer.star.cube().levels().get(level) instanceof Level.OfTime
          ? Equality.IDENTICAL
          : equality(offer.star, offer.star.levels().get(level));
    }
    // Rounding takes away the last digits of a quotient, which follow the places of its operands.
    boolean roundsQuotient =
        expr instanceof Expr.Call call
            && ROUNDING.contains(call.name())
            && !call.args().isEmpty()
            && call.arg(0).is(Operator.DIVIDE)
            && isDecimal(call.arg(0));
    List<Equality> flows =
        (roundsQuotient
                ? Stream.concat(expr.arg(0).args().stream(), expr.args().stream().skip(1)).toList()
                : expr.args())
            .stream().map(this::flow).toList();
    Equality worst = flows.stream().max(Comparator.naturalOrder()).orElse(Equality.IDENTICAL);
    if (worst == Equality.IDENTICAL) {
      return worst;
    }
    if (expr instanceof Expr.Quantified
        || (expr instanceof Expr.Operation test
            && test.operator().group() == Operator.Group.COMPARISON)) {
      // An operand of another type or collation could make it a comparison of exact text.
      if (worst == Equality.SAME_VALUE
          || expr.args().stream()
                  .filter(arg -> !(arg instanceof Expr.Literal) && !(arg instanceof Expr.Interval))
                  .count()
              == 1) {
        return Equality.IDENTICAL;
      }
    } else if (worst == Equality.SAME_VALUE && seesOnlyValues(expr, flows)) {
      SqlType type = offer.star.typing().typeOf(expr);
      return type.is(TypeFamily.DECIMAL)
              && expr instanceof Expr.Call
              && hasFixedPlaces(offer.star, expr)
          ? Equality.IDENTICAL
          : type.is(TypeFamily.FLOAT)
                  || type.is(TypeFamily.OTHER)
                  || (type.is(TypeFamily.DECIMAL)
                      && !(expr instanceof Expr.Cast && type.equality() == Equality.IDENTICAL))
              ? worst
              : Equality.IDENTICAL;
    }
    throw loose(expr);
  }

  private boolean isDecimal(Expr expr) {
    return offer.star.typing().typeOf(expr).is(TypeFamily.DECIMAL);
  }

  private boolean seesOnlyValues(Expr expr, List<Equality> flows) {
    if (isDecimal(expr)
        && (expr.is(Operator.DIVIDE)
            || (expr instanceof Expr.Call call && INEXACT.contains(call.name())))) {
      return false;
    }
    if (expr instanceof Expr.Cast cast) {
      return cast.type().family().isNumber() || cast.type().equals(SqlTypes.BOOLEAN);
    }
    if (expr instanceof Expr.Operation operation) {
      // A division by zero can show that zero's sign.
      boolean bySignedZero =
          expr.is(Operator.DIVIDE)
              && offer.star.typing().typeOf(expr.arg(1)).is(TypeFamily.FLOAT)
              && !expr.arg(1).isCall("nullif")
              && flows.get(1) != Equality.IDENTICAL
              && offer.star.dialect().has(Dialect.Habit.DIVIDES_BY_ZERO);
      return (operation.operator().group() == Operator.Group.ARITHMETIC && !bySignedZero)
          || Stream.of(
                  Operator.ROW,
                  Operator.ARRAY,
                  Operator.SUBSCRIPT,
                  Operator.CONTAINS,
                  Operator.CONTAINED,
                  Operator.JSON_FIELD,
                  Operator.JSON_PATH)
              .anyMatch(expr::is);
    }
    return expr instanceof Expr.Case
        || (expr instanceof Expr.Call call
            && (ROUNDING.contains(call.name())
                || BY_VALUE.contains(call.name())
                || INEXACT.contains(call.name())));
  }

  private Declined loose(Expr expr) {
    int level =
        expr.columns().stream()
            .filter(column -> flow(column) != Equality.IDENTICAL)
            .mapToInt(offer::levelOf)
            .findFirst()
            .orElseThrow();
    return new Declined(
        Cause.LOOSE_EQUALITY,
        "equal values of the level "
            + offer.star.cube().levels().get(level).name()
            + " can be written differently, by their case, collation, places or units, and a view"
            + " keeps only one of them",
        offer.star.levels().get(level));
  }
}
