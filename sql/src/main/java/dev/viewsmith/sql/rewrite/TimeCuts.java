package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes expressions of a time from its levels. An expression that needs only a time's month can
 * be given any moment of that month, so it is given the level's first moment.
 *
 * <pre>
 * extract(year FROM ts + INTERVAL '9 months'), to_char(ts, 'YYYY-MM'), ts >= '2025-01-01'
 * extract(year FROM v.ts_month + INTERVAL '9 months'), to_char(v.ts_month, 'YYYY-MM'), v.ts_year >= '2025-01-01'
 * </pre>
 */
final class TimeCuts {
  private static final Map<Grain, Integer> SECONDS =
      Map.of(Grain.DAY, 86_400, Grain.HOUR, 3600, Grain.MINUTE, 60);

  final List<TimeLevel> levels;

  /** Why the query cannot run on the view, where its levels were taken only to plan for it. */
  @Nullable Decline doubt;

  private final Offer offer;
  private final Typing typing;

  TimeCuts(Offer offer) {
    this.offer = offer;
    typing = offer.star.typing();
    levels = TimeLevel.all(offer);
  }

  boolean cuts(Expr.Column column) {
    return levels.stream().anyMatch(level -> level.time().any(column::equals));
  }

  /** A date is its own day. */
  Optional<Expr> day(Expr.Column column) {
    return column.type().equals(SqlTypes.DATE) ? coarsen(column, Grain.DAY) : Optional.empty();
  }

  Optional<Expr> match(Expr expr) {
    if (levels.isEmpty()) {
      return Optional.empty();
    }
    if (expr instanceof Expr.Operation test && test.operator().isInequality()) {
      return comparison(test)
          .or(
              () ->
                  EpochEnd.all(offer, levels, test).stream()
                      .flatMap(end -> end.aligned().stream())
                      .findFirst());
    }
    if (expr.is(Operator.IS_NULL) || expr.is(Operator.IS_NOT_NULL)) {
      // A time has a period in every zone, or in none.
      return levels.stream()
          .filter(level -> level.time().equals(expr.arg(0)))
          .findFirst()
          .map(level -> with(expr, 0, level.start()));
    }
    if (expr instanceof Expr.Extract extract) {
      return cut(expr, 0, Fields.field(extract.field()));
    }
    if (expr instanceof Expr.Cast cast) {
      return cast.type().equals(SqlTypes.DATE)
          ? cut(expr, 0, Optional.of(Grain.DAY))
          : Optional.empty();
    }
    return expr instanceof Expr.Call call
            && Determinism.resolve(offer.star, call.name(), call.args()).builtIn()
        ? call(call)
        : Optional.empty();
  }

  private Optional<Expr> call(Expr.Call call) {
    if (call.args().size() == 1) {
      return call.isCall("floor") ? epochBucket(call) : cut(call, 0, Fields.field(call.name()));
    }
    if (call.isCall("time_bucket") || call.isCall("date_bin")) {
      return bucket(call);
    }
    if (call.isCall("date_trunc") && call.args().size() == 3) {
      return inNamedZone(call);
    }
    if (call.args().size() != 2) {
      return Optional.empty();
    }
    boolean byField = Set.of("date_trunc", "date_part", "datepart").contains(call.name());
    int time = byField ? 1 : 0;
    Expr how = call.arg(1 - time);
    if (how instanceof Expr.Parameter && offer.planning && (byField || call.isCall("to_char"))) {
      Optional<Expr> finest =
          Arrays.stream(Grain.values())
              .flatMap(grain -> cut(call, time, Optional.of(grain)).stream())
              .findFirst();
      doubt =
          finest.isEmpty()
              ? doubt
              : new Decline(
                  Cause.TOO_FINE,
                  "it has parameters in place of the units that it cuts times by, so no one rewrite"
                      + " is right for all",
                  null,
                  call);
      return finest;
    }
    return cut(
        call,
        time,
        how.text()
            .flatMap(text -> byField ? Fields.field(text) : Fields.pattern(call.name(), text)));
  }

  /** Buckets of whole periods, from the edge of a period, hold whole periods. */
  private Optional<Expr> bucket(Expr.Call call) {
    if (call.args().size() < 2 || !isWallClock(call.arg(1))) {
      return Optional.empty();
    }
    Optional<Grain> stride =
        Shift.step(
            call.arg(0).text().isPresent() ? call.arg(0).cast(SqlTypes.INTERVAL) : call.arg(0));
    if (call.args().size() == 2) {
      return cut(call, 1, stride);
    }
    return typing.typeOf(call).is(TypeFamily.INSTANT)
        ? Optional.empty()
        : cut(
            call,
            1,
            stride.flatMap(
                step ->
                    Alignment.literal(call.arg(2))
                        .flatMap(
                            origin ->
                                Periods.startingAt(origin).stream()
                                    .filter(grain -> grain.rollsUpTo(step))
                                    .max(Comparator.naturalOrder()))));
  }

  /** {@code date_trunc('day', paid_at, 'Europe/Paris')} is the same in every session. */
  private Optional<Expr> inNamedZone(Expr.Call call) {
    Dialect dialect = offer.star.dialect();
    return Fields.unit(call.arg(0))
        .flatMap(
            unit ->
                call.arg(2)
                    .text()
                    .flatMap(
                        zone ->
                            levels.stream()
                                .filter(
                                    level ->
                                        level.time().equals(call.arg(1))
                                            && zone.equals(level.zone())
                                            && level.grain().rollsUpTo(unit)
                                            && SessionGuard.canGuard(level, unit))
                                .findFirst()
                                .map(
                                    level ->
                                        dialect.instant(
                                            dialect.periodStart(unit, level.start()), zone))));
  }

  private Optional<Expr> cut(Expr expr, int time, Optional<Grain> grain) {
    return grain
        .flatMap(each -> coarsen(expr.arg(time), each))
        .map(moment -> with(expr, time, moment));
  }

  private static Expr with(Expr expr, int operand, Expr value) {
    if (expr instanceof Expr.Cast cast && !cast.lenient()) {
      return value.cast(cast.type());
    }
    int[] next = {0};
    return expr.map(arg -> next[0]++ == operand ? value : arg);
  }

  /**
   * Returns an expression over levels, of the same type, that always lies in the same period of a
   * grain.
   */
  private Optional<Expr> coarsen(Expr time, Grain grain) {
    Grain wanted =
        typing.typeOf(time).equals(SqlTypes.DATE) && grain.compareTo(Grain.DAY) < 0
            ? Grain.DAY
            : grain;
    Optional<TimeLevel> level =
        levels.stream()
            .filter(
                each ->
                    each.time().equals(time)
                        && each.grain().rollsUpTo(wanted)
                        && SessionGuard.canGuard(each, wanted)
                        && each.isUsual(offer.star))
            .findFirst();
    if (level.isPresent()) {
      return level.map(each -> each.moment(offer.star.dialect()));
    }
    if (time instanceof Expr.Cast cast
        && (cast.type().equals(SqlTypes.DATE) || cast.type().equals(SqlTypes.TIMESTAMP))) {
      return cut(time, 0, Optional.of(wanted));
    }
    if (time.isCall("date_trunc") && time.args().size() == 2) {
      return cut(
          time, 1, Fields.unit(time.arg(0)).map(unit -> unit.rollsUpTo(wanted) ? wanted : unit));
    }
    // Days and months are added to an instant on the session's clock, which can skip an hour.
    return Shift.of(time, typing)
        .filter(shift -> isWallClock(time.arg(shift.operand())))
        .flatMap(
            shift -> cut(time, shift.operand(), Optional.of(Fields.common(shift.step(), wanted))));
  }

  private boolean isWallClock(Expr time) {
    SqlType type = typing.typeOf(time);
    return type.is(TypeFamily.TIMESTAMP) || type.equals(SqlTypes.DATE);
  }

  /** {@code floor(extract(epoch FROM ts) / 86400)} needs only the day. */
  private Optional<Expr> epochBucket(Expr floor) {
    Expr quotient = floor.arg(0);
    Optional<BigDecimal> seconds =
        quotient.is(Operator.DIVIDE)
            ? quotient.arg(1).number().filter(number -> number.signum() > 0)
            : Optional.empty();
    Expr epoch = seconds.isPresent() ? quotient.arg(0) : floor;
    int operand = epoch.args().size() - 1;
    if (!((epoch instanceof Expr.Extract extract && extract.field().equals("epoch"))
        || (epoch.isCall("epoch") && operand == 0)
        || (epoch.isCall("date_part")
            && epoch.arg(0).text().filter("epoch"::equalsIgnoreCase).isPresent()))) {
      return Optional.empty();
    }
    Expr time = epoch.arg(operand);
    return Stream.of(Grain.DAY, Grain.HOUR, Grain.MINUTE)
        .filter(
            grain ->
                seconds
                        .orElseThrow()
                        .remainder(BigDecimal.valueOf(requireNonNull(SECONDS.get(grain))))
                        .signum()
                    == 0)
        .flatMap(
            grain ->
                isWallClock(time)
                    ? coarsen(time, grain).stream()
                    : levels.stream()
                        .filter(
                            level ->
                                level.time().equals(time)
                                    && level.isUtc()
                                    && level.grain().rollsUpTo(grain))
                        .map(TimeLevel::start))
        .findFirst()
        .map(moment -> with(floor, 0, with(quotient, 0, with(epoch, operand, moment))));
  }

  private Optional<Expr> comparison(Expr.Operation test) {
    return TimeBound.of(test)
        .filter(
            bound ->
                levels.stream()
                    .noneMatch(level -> level.time().equals(bound.time()) && level.isRounded()))
        .flatMap(
            bound ->
                inOwnZone(bound)
                    .or(
                        () ->
                            new Alignment(typing)
                                .of(bound).stream()
                                    .filter(
                                        unused ->
                                            levels.stream()
                                                .noneMatch(
                                                    level ->
                                                        bound.time().any(level.time()::equals)
                                                            && SessionGuard.mayRepeat(
                                                                level.zone(),
                                                                Alignment.literal(bound.limit()))))
                                    .sorted(Comparator.reverseOrder())
                                    .flatMap(grain -> coarsen(bound.time(), grain).stream())
                                    .findFirst()
                                    .map(
                                        moment ->
                                            with(
                                                test, test.args().indexOf(bound.time()), moment))));
  }

  /** An instant with an offset is the same in every session, so it needs no guard. */
  private Optional<Expr> inOwnZone(TimeBound bound) {
    return levels.stream()
        .filter(
            level ->
                level.time().equals(bound.time())
                    && level.zone() != null
                    && SessionGuard.canGuard(level, level.grain()))
        .flatMap(
            level ->
                Alignment.onClockOf(requireNonNull(level.zone()), bound.limit())
                    .filter(
                        moment ->
                            Periods.startingAt(bound.cut(moment, false)).contains(level.grain()))
                    .map(
                        moment ->
                            level
                                .start()
                                .op(bound.operator(), Periods.literal(moment, SqlTypes.TIMESTAMP)))
                    .stream())
        .findFirst();
  }
}
