package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/**
 * A limit on an integer that counts from 1970, whose time a level cuts in UTC.
 *
 * <pre>
 * ts >= 1705700000
 * view:  v.ts_day >= '2024-01-20'
 * facts: ts >= 1705700000 AND ts < 1705708800
 * </pre>
 *
 * @param ticks how many of the integer's units make a second
 */
record EpochEnd(Offer offer, TimeLevel level, TimeBound bound, long ticks) implements Limit {
  private static final long DAY = 86_400;

  /**
   * The first seconds of 1971 and of 3000. Before 1970 an integer division rounds the other way.
   */
  private static final long LEAST = 31_536_000;

  private static final long MOST = 32_503_680_000L;

  /** Returns a comparison as a limit on each level that can take it, from the coarsest. */
  static List<EpochEnd> all(Offer offer, List<TimeLevel> levels, Expr condition) {
    return TimeBound.of(condition)
        .filter(
            bound ->
                bound.time() instanceof Expr.Column column && column.type().is(TypeFamily.INTEGER))
        .stream()
        .flatMap(
            bound ->
                levels.stream()
                    .filter(
                        level ->
                            level.isUtc()
                                || (level.zone() == null && level.time().isCall("epoch_ms")))
                    .flatMap(
                        level ->
                            ticks(offer, level.time(), bound.time())
                                .map(ticks -> new EpochEnd(offer, level, bound, ticks))
                                .stream()))
        .filter(end -> end.cut().isPresent() || end.isComputed())
        .toList();
  }

  private static Optional<Long> ticks(Offer offer, Expr time, Expr column) {
    if (!(time instanceof Expr.Call call)
        || call.args().size() != 1
        || !Determinism.resolve(offer.star, call.name(), call.args()).builtIn()) {
      return Optional.empty();
    }
    Expr count = call.arg(0);
    boolean millis =
        (call.isCall("epoch_ms") && count.equals(column))
            || (call.isCall("to_timestamp")
                && count.is(Operator.DIVIDE)
                && count.arg(0).equals(column)
                && count
                    .arg(1)
                    .number()
                    .filter(by -> by.compareTo(BigDecimal.valueOf(1000)) == 0)
                    .isPresent());
    return millis
        ? Optional.of(1000L)
        : Optional.of(1L).filter(unused -> call.isCall("to_timestamp") && count.equals(column));
  }

  /** Returns the first moment on the later side of a constant limit. */
  private Optional<LocalDateTime> cut() {
    return bound
        .limit()
        .number()
        .filter(
            limit ->
                limit.scale() == 0
                    && limit.doubleValue() >= (double) (LEAST * ticks)
                    && limit.doubleValue() < (double) (MOST * ticks))
        .map(
            limit ->
                LocalDateTime.ofInstant(
                    Instant.ofEpochMilli(
                        (limit.longValue() + (bound.cutsBefore() ? 0 : 1)) * (1000 / ticks)),
                    ZoneOffset.UTC));
  }

  /**
   * A limit such as {@code extract(epoch FROM now()) - 86400} has its edge at a multiple of a day's
   * seconds.
   */
  private boolean isComputed() {
    return ticks == 1
        && grain() == Grain.DAY
        && bound.limit().number().isEmpty()
        && !bound.limit().contains(Expr.Parameter.class)
        && offer.star.typing().typeOf(bound.limit()).family().isNumber();
  }

  /**
   * Returns the comparison on the view alone, if the limit lies on the edge of the level's periods.
   */
  Optional<Expr> aligned() {
    return cut()
        .filter(moment -> Periods.startingAt(moment).contains(level.grain()))
        .map(moment -> onView(Periods.literal(moment, SqlTypes.TIMESTAMP)));
  }

  private Expr onView(Expr edge) {
    return level.start().op(bound.isLower() ? Operator.AT_LEAST : Operator.LESS, edge);
  }

  @Override
  public Optional<LocalDateTime> constantEdge() {
    return cut()
        .map(
            moment ->
                bound.isLower()
                    ? Periods.startFrom(grain(), moment)
                    : Periods.start(grain(), moment));
  }

  @Override
  public List<Expr> periods() {
    return List.of(
        onView(
            constantEdge()
                .map(moment -> Periods.literal(moment, SqlTypes.TIMESTAMP))
                .orElseGet(
                    () ->
                        offer
                            .star
                            .dialect()
                            .wallClock(Exprs.call("to_timestamp", edge()), "UTC"))));
  }

  @Override
  public Expr beyondEdge() {
    return bound.time().op(bound.isLower() ? Operator.LESS : Operator.AT_LEAST, edge());
  }

  private Expr edge() {
    return constantEdge()
        .map(moment -> Exprs.number(moment.toEpochSecond(ZoneOffset.UTC) * ticks))
        .orElseGet(
            () -> {
              Expr days =
                  Exprs.call(
                          "floor",
                          bound
                              .limit()
                              .cast(SqlTypes.DOUBLE)
                              .op(Operator.DIVIDE, Exprs.number(DAY)))
                      .cast(SqlTypes.BIGINT);
              return (bound.isLower() ? days.op(Operator.ADD, Exprs.ONE) : days)
                  .op(Operator.MULTIPLY, Exprs.number(DAY));
            });
  }
}
