package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.AggregateFunction;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes an aggregate from a view's rows. Each of its parts is stored; or else it is of levels,
 * and weighted by the facts that the row stands for; or else it picks among parts by a condition on
 * levels.
 *
 * <pre>
 * avg(price), sum(qty), count(DISTINCT qty), sum(price) FILTER (WHERE qty > 1)
 * sum(v.sum_price) / sum(v.count_price), sum(v.qty * v.row_count), count(DISTINCT v.qty), sum(CASE WHEN v.qty > 1 THEN v.sum_price END)
 * </pre>
 */
final class AggregateValues {
  /** Why the query cannot run on the view, where its needs were taken only to plan for it. */
  @Nullable Decline doubt;

  private final Offer offer;
  private final Typing typing;
  private final Slots slots;
  private final boolean filtered;

  AggregateValues(Offer offer, StarBlock block, Slots slots) {
    this.offer = offer;
    this.slots = slots;
    typing = offer.star.typing();
    filtered =
        !block.select().where().isEmpty()
            || !block.select().from().isEmpty()
            || offer.lossy.stream().anyMatch(block::requires);
  }

  Expr count() {
    return slots.add(Exprs.COUNT_ROWS, offer.stored(Exprs.COUNT_ROWS, false).orElseThrow());
  }

  Expr of(Expr.Aggregate aggregate) {
    if (aggregate.contains(Expr.Outer.class) && !aggregate.contains(Expr.Column.class)) {
      throw new Declined(
          Cause.CORRELATION, "it has an aggregate that belongs to the query around it", aggregate);
    }
    Optional<AggregateFunction> function =
        AggregateFunctions.named(aggregate.name())
            .filter(
                unused ->
                    Determinism.resolve(offer.star, aggregate.name(), aggregate.values())
                        .builtIn());
    if (function.isPresent() && aggregate.distinct()) {
      return aggregate.map(aggregate.name().equals("count") ? slots::counted : slots::row);
    }
    if (function.isEmpty() || AggregateFunctions.of(aggregate).isEmpty()) {
      throw new Declined(
          Cause.AGGREGATE,
          SqlWriter.describe(aggregate) + " cannot be put together from the groups of a view",
          aggregate);
    }
    Expr value = AggregateFunctions.value(aggregate);
    if (function.get().ignoresRepeats()
        && !typing.typeOf(value).equals(SqlTypes.INTERVAL)
        && typing.typeOf(value).equality() == Equality.FOLDED) {
      throw new Declined(
          Cause.LOOSE_EQUALITY,
          SqlWriter.describe(aggregate)
              + " picks among texts that are equal but written differently",
          aggregate);
    }
    if (offer.planning && value.contains(Expr.Parameter.class) && !typing.typeOf(value).isKnown()) {
      // A log that hides constants hides their types too, and its queries still say what views they
      // need.
      doubt =
          new Decline(
              Cause.TYPE,
              "the type of " + SqlWriter.describe(aggregate) + " depends on its parameters",
              null,
              aggregate);
      return Exprs.aggregate(
          "sum", Exprs.op(Operator.ROW, count(), guess(aggregate.name(), value)));
    }
    return function.get().merge(value, part -> part(part, filtered), typing);
  }

  private Expr guess(String name, Expr value) {
    if (value instanceof Expr.Case choice && name.equals("sum")) {
      return Exprs.op(
          Operator.ROW,
          Stream.concat(
                  Stream.concat(Stream.ofNullable(choice.subject()), choice.tests().stream())
                      .map(slots::row),
                  choice.outcomes().stream()
                      .filter(StarBlock::readsStar)
                      .map(outcome -> part(Exprs.aggregate(name, outcome), true)))
              .toList());
    }
    return slots.row(value);
  }

  /**
   * Returns a part's value in one row of the view. It is {@code guarded} if the query computes it
   * for only some facts.
   */
  private Expr part(Expr.Aggregate part, boolean guarded) {
    if (part.equals(Exprs.COUNT_ROWS)) {
      return count();
    }
    Expr value = AggregateFunctions.value(part);
    boolean fixed =
        StarBlock.readsStar(value)
            && !StarBlock.readsOthers(value)
            && !value.contains(Expr.Aggregate.class)
            && !value.contains(Expr.Window.class)
            && !value.contains(Expr.Collate.class)
            && typing.volatility(value) == Volatility.IMMUTABLE;
    boolean risky = guarded && Failures.isPartial(typing, value);
    Optional<Expr> stored = fixed ? offer.stored(part, risky) : Optional.empty();
    if (stored.isPresent()) {
      return slots.add(part, stored.get());
    }
    AggregateFunction function = AggregateFunctions.of(part).orElseThrow();
    try {
      return function.ofEqualFacts(
          value,
          part.name().equals("count") ? slots.counted(value) : slots.row(value),
          count(),
          typing);
    } catch (Declined e) {
      if (value instanceof Expr.Case choice && splits(function, part, choice)) {
        try {
          return split(function, choice);
        } catch (Declined again) {
          throw fixed ? notStored(part, risky) : notStorable(part, again);
        }
      }
      throw fixed ? notStored(part, risky) : notStorable(part, e);
    }
  }

  /**
   * A column of an aggregate is seldom meant to be a level, so the reason is why the aggregate is
   * not stored.
   */
  private static Declined notStorable(Expr.Aggregate part, Declined ofLevels) {
    Decline decline = ofLevels.decline();
    return decline.cause() != Cause.MISSING_LEVEL
        ? ofLevels
        : new Declined(
            new Decline(
                Cause.NOT_STORABLE,
                "a view cannot store "
                    + SqlWriter.describe(part)
                    + ", because it depends on a parameter, the session, the clock or a table"
                    + " outside the cube",
                decline.at(),
                decline.subject()));
  }

  private Declined notStored(Expr.Aggregate part, boolean risky) {
    return risky
        ? new Declined(
            Cause.MAY_FAIL,
            "a view cannot store "
                + SqlWriter.describe(part)
                + ", because it could fail on rows that the query leaves out",
            part)
        : new Declined(Cause.NOT_STORED, "no view stores " + SqlWriter.describe(part), part);
  }

  /**
   * A CASE's outcomes must meet in the same type and order as stored parts as they do as values.
   */
  private boolean splits(AggregateFunction function, Expr.Aggregate part, Expr.Case choice) {
    SqlType type = typing.typeOf(choice);
    boolean sums = part.name().equals("sum");
    List<SqlType> own =
        choice.outcomes().stream()
            .filter(outcome -> !outcome.equals(Exprs.NULL) && !(sums && isZero(outcome)))
            .map(typing::typeOf)
            .toList();
    if (function.parts(choice, typing).size() > 1
        || !type.isKnown()
        || (sums && !type.family().isNumber())) {
      return false;
    }
    if (type.is(TypeFamily.DECIMAL)) {
      // The widest decimals have no room to take on more places.
      return own.stream()
          .allMatch(
              each ->
                  each instanceof SqlType.Decimal decimal
                      && own.get(0) instanceof SqlType.Decimal first
                      && decimal.scale() == first.scale()
                      && (own.size() == 1 || decimal.precision() > 0));
    }
    return own.stream()
        .allMatch(
            each ->
                each.equals(type) || (type.is(TypeFamily.INTEGER) && each.is(TypeFamily.INTEGER)));
  }

  private static boolean isZero(Expr value) {
    return value.number().filter(number -> number.signum() == 0).isPresent();
  }

  private Expr split(AggregateFunction function, Expr.Case choice) {
    UnaryOperator<Expr> outcome =
        value -> {
          Expr.Aggregate part = function.parts(value, typing).get(0);
          if (part.name().equals("sum") && isZero(value)) {
            return Exprs.ZERO;
          }
          return value.equals(Exprs.NULL) ? value : part(part, true);
        };
    return new Expr.Case(
        choice.subject() == null ? null : slots.row(choice.subject()),
        Exprs.map(choice.tests(), slots::row),
        Exprs.map(choice.results(), outcome),
        choice.otherwise() == null ? null : outcome.apply(choice.otherwise()));
  }
}
