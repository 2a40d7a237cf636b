package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.Periods;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells on the edges of which grains a comparison is sure to cut time, so that no period lies on
 * both sides.
 */
record Alignment(Typing typing) {
  private static final Pattern WITH_OFFSET =
      Pattern.compile("(.*\\d:\\d\\d(?:\\.\\d+)?) ?(Z|[+-]\\d\\d(?::?\\d\\d)?)");
  private static final String ISO_PATTERN = "YYYY-MM-DD HH24:MI:SS.US";

  List<Grain> of(TimeBound bound) {
    SqlType type = typing.typeOf(bound.time());
    SqlType limit = typing.typeOf(bound.limit());
    boolean dates = type.equals(SqlTypes.DATE);
    Optional<LocalDateTime> moment = literal(bound.limit()).filter(at -> isExact(at, type));
    List<Grain> grains =
        moment.isPresent()
            ? Periods.startingAt(bound.cut(moment.get(), dates))
            : bound.cutsBefore() ? starts(bound.limit()) : List.of();
    // The hour that a zone repeats is one hour of a wall clock and two of instants.
    boolean mixed = limit.is(TypeFamily.INSTANT) && !type.is(TypeFamily.INSTANT);
    return !type.family().isTime()
        ? List.of()
        : grains.stream().filter(grain -> !mixed || grain.compareTo(Grain.DAY) >= 0).toList();
  }

  /** Returns whether a constant keeps its value when it is compared with a time of some type. */
  static boolean isExact(LocalDateTime limit, SqlType type) {
    return type.equals(SqlTypes.DATE)
        ? Periods.startingAt(limit).contains(Grain.DAY)
        : !TimeLevel.roundsLimits(type) || limit.equals(limit.withNano(0));
  }

  /** Returns a constant's time on the wall clock that the comparison takes it to be on. */
  static Optional<LocalDateTime> literal(Expr limit) {
    if (limit instanceof Expr.Cast cast) {
      if (cast.type().equals(SqlTypes.DATE)) {
        return literal(cast.value()).map(moment -> Periods.start(Grain.DAY, moment));
      }
      return cast.type().equals(SqlTypes.TIMESTAMP) || cast.type().equals(SqlTypes.INSTANT)
          ? literal(cast.value())
          : Optional.empty();
    }
    if ((limit.isCall("to_timestamp") || limit.isCall("to_date")) && limit.args().size() == 2) {
      String text = limit.arg(0).text().orElse("");
      boolean iso =
          limit
              .arg(1)
              .text()
              .filter(
                  pattern ->
                      pattern.equals(ISO_PATTERN.substring(0, 10))
                          ? text.length() == 10
                          : limit.isCall("to_timestamp")
                              && !text.contains("T")
                              && (pattern.equals(ISO_PATTERN)
                                  ? text.length() == 26
                                  : pattern.equals(ISO_PATTERN.substring(0, 21))
                                      && text.length() == 19))
              .isPresent();
      return iso ? Periods.parse(text) : Optional.empty();
    }
    return limit.text().flatMap(Periods::parse);
  }

  /**
   * Returns what a zone's clocks show at an instant that is written with its offset, unless they
   * show that twice.
   */
  static Optional<LocalDateTime> onClockOf(String zone, Expr limit) {
    Expr text =
        limit instanceof Expr.Cast cast && cast.type().equals(SqlTypes.INSTANT)
            ? cast.value()
            : limit;
    Matcher parts = WITH_OFFSET.matcher(text.text().orElse(""));
    try {
      ZoneId clock = ZoneId.of(zone);
      return !parts.matches()
          ? Optional.empty()
          : Periods.parse(parts.group(1))
              .map(
                  moment ->
                      moment
                          .atOffset(ZoneOffset.of(parts.group(2)))
                          .atZoneSameInstant(clock)
                          .toLocalDateTime())
              .filter(moment -> clock.getRules().getValidOffsets(moment).size() == 1);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the grains of which a value is sure to be a period's start. */
  private List<Grain> starts(Expr limit) {
    SqlType type = typing.typeOf(limit);
    Optional<Grain> unit =
        limit.isCall("date_trunc") && limit.args().size() == 2
            ? Fields.unit(limit.arg(0))
            : Optional.empty();
    List<Grain> grains =
        new ArrayList<>(type.equals(SqlTypes.DATE) ? List.of(Grain.DAY) : List.of());
    literal(limit).ifPresent(moment -> grains.addAll(Periods.startingAt(moment)));
    unit.ifPresent(grains::add);
    if (limit instanceof Expr.Cast cast
        && (type.equals(SqlTypes.DATE) || type.equals(SqlTypes.TIMESTAMP))
        && (type.equals(SqlTypes.DATE) || !typing.typeOf(cast.value()).is(TypeFamily.INSTANT))) {
      grains.addAll(starts(cast.value()));
    }
    if (!type.is(TypeFamily.INSTANT)) {
      Shift.of(limit, typing)
          .ifPresent(
              shift ->
                  starts(limit.arg(shift.operand()))
                      .forEach(grain -> grains.add(Fields.common(grain, shift.step()))));
    }
    return Arrays.stream(Grain.values())
        .filter(finer -> grains.stream().anyMatch(finer::rollsUpTo))
        .toList();
  }
}
