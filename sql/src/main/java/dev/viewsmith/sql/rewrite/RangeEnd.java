package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A limit on a date, a timestamp or an instant. */
record RangeEnd(Offer offer, TimeLevel level, TimeBound bound) implements Limit {
  private static final Expr TICK = new Expr.Interval(Exprs.text("1 microsecond"), "");

  private static final Expr SECOND = new Expr.Interval(Exprs.text("1"), "second");

  /** More than any zone has set its clocks back by. */
  private static final Expr SETBACK = new Expr.Interval(Exprs.text("3"), "hour");

  /** Returns a condition as a limit, on the finest level that is no finer than it needs. */
  static Optional<Limit> of(Offer offer, List<TimeLevel> levels, Expr condition) {
    Stream<Limit> ofTimes =
        TimeBound.of(condition).stream()
            .flatMap(
                bound ->
                    levels.stream()
                        .filter(level -> bound.time().equals(level.time()))
                        .map(level -> new RangeEnd(offer, level, bound)));
    return Stream.concat(ofTimes, EpochEnd.all(offer, levels, condition).stream())
        .min(Comparator.comparing(Limit::grain));
  }

  @Override
  public List<Expr> periods() {
    Expr within = level.start().op(bound.isLower() ? Operator.AT_LEAST : Operator.LESS, edge());
    // No period starts after infinity.
    return bound.operator() == Operator.GREATER && constantEdge().isEmpty()
        ? List.of(within, level.start().op(Operator.GREATER, onClock(bound.limit())))
        : List.of(within);
  }

  @Override
  public Expr beyondEdge() {
    Operator side = bound.isLower() ? Operator.LESS : Operator.AT_LEAST;
    Expr time = level.time();
    Expr edge = edge();
    String zone = level.zone();
    if (zone != null) {
      Expr instant = offer.star.dialect().instant(edge, zone);
      return level.isUtc()
          ? time.op(side, instant)
          : time.op(side, bound.isLower() ? instant : instant.op(Operator.SUBTRACT, SETBACK))
              .op(Operator.AND, onClock(time).op(side, edge));
    }
    if (level.type().equals(SqlTypes.DATE)) {
      return time.op(
          side,
          constantEdge()
              .map(moment -> Periods.literal(moment, SqlTypes.DATE))
              .orElse(edge.cast(SqlTypes.DATE)));
    }
    return (level.isRounded() ? time.cast(SqlTypes.TIMESTAMP) : time).op(side, edge);
  }

  @Override
  public Optional<LocalDateTime> constantEdge() {
    boolean dates = level.type().equals(SqlTypes.DATE);
    return Alignment.literal(bound.limit())
        .filter(
            limit ->
                level.zone() == null
                    && !level.isRounded()
                    && limit.getYear() < 9999
                    && limit.getYear() > 1
                    && Alignment.isExact(limit, level.type()))
        .map(
            limit ->
                bound.isLower()
                    ? Periods.startFrom(grain(), bound.cut(limit, dates))
                    : Periods.start(grain(), bound.cut(limit, dates)));
  }

  /**
   * Returns the start of the first whole period for a lower bound, and the end of the last for an
   * upper one.
   */
  private Expr edge() {
    Optional<LocalDateTime> constant = constantEdge();
    if (constant.isPresent()) {
      return Periods.literal(constant.get(), SqlTypes.TIMESTAMP);
    }
    Dialect dialect = offer.star.dialect();
    Expr limit = onClock(bound.limit());
    if (!bound.isLower()) {
      return dialect.periodStart(grain(), limit);
    }
    if (TimeLevel.roundsLimits(level.type())) {
      return dialect
          .periodStart(grain(), limit.op(Operator.ADD, SECOND))
          .op(Operator.ADD, Periods.length(grain()));
    }
    // A period that starts right at the limit is whole, if the limit has lost nothing on its way to
    // the clock.
    boolean exact =
        bound.cutsBefore()
            && !level.isRounded()
            && !level.type().equals(SqlTypes.DATE)
            && (level.zone() == null || level.isUtc());
    return dialect
        .periodStart(grain(), exact ? limit.op(Operator.SUBTRACT, TICK) : limit)
        .op(Operator.ADD, Periods.length(grain()));
  }

  /** Returns a value as the comparison takes it, on the level's wall clock. */
  private Expr onClock(Expr value) {
    SqlType wanted =
        level.zone() != null
            ? SqlTypes.INSTANT
            : level.type().equals(SqlTypes.DATE) ? SqlTypes.DATE : SqlTypes.TIMESTAMP;
    Expr typed = offer.star.typing().typeOf(value).equals(wanted) ? value : value.cast(wanted);
    return level.zone() != null
        ? offer.star.dialect().wallClock(typed, level.zone())
        : wanted.equals(SqlTypes.DATE) ? typed.cast(SqlTypes.TIMESTAMP) : typed;
  }
}
