package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a level stands for a time: as the period of some expression.
 *
 * @param time an expression over the star, of a date, a timestamp or an instant
 * @param start the period's first moment on a wall clock, from the view
 * @param zone whose clock that is, where the time is an instant
 */
record TimeLevel(Expr time, SqlType type, Grain grain, Expr start, @Nullable String zone) {
  /** Returns every way in which the offered levels do, from the coarsest to the finest. */
  static List<TimeLevel> all(Offer offer) {
    Star star = offer.star;
    List<TimeLevel> all = new ArrayList<>();
    for (int number : new TreeSet<>(offer.fixedLevels())) {
      Expr start = offer.level(number);
      Expr level = star.levels().get(number);
      if (star.cube().levels().get(number) instanceof Level.OfTime time) {
        Expr source = star.time(time);
        SqlType type = star.typing().typeOf(source);
        Expr clock = star.clock(time);
        all.add(
            new TimeLevel(
                clock,
                clock.equals(source) ? type : SqlTypes.TIMESTAMP,
                time.grain(),
                start,
                null));
        if (type.equals(SqlTypes.DATE)) {
          all.add(
              new TimeLevel(
                  source,
                  SqlTypes.DATE,
                  Collections.max(List.of(Grain.DAY, time.grain())),
                  start,
                  null));
        } else if (type.is(TypeFamily.INSTANT)) {
          all.add(new TimeLevel(source, type, time.grain(), start, zoneOf(time)));
        }
      } else if (level instanceof Expr.Cast cast && cast.type().equals(SqlTypes.DATE)) {
        of(star, cast.value(), Grain.DAY, start.cast(SqlTypes.TIMESTAMP)).ifPresent(all::add);
      } else if (level.isCall("date_trunc") && level.args().size() == 2) {
        Fields.unit(level.arg(0))
            .flatMap(grain -> of(star, level.arg(1), grain, start))
            .ifPresent(all::add);
      }
    }
    for (TimeLevel level : List.copyOf(all)) {
      if (level.type().is(TypeFamily.TIMESTAMP)) {
        all.add(
            new TimeLevel(
                level.time().cast(SqlTypes.DATE),
                SqlTypes.DATE,
                Collections.max(List.of(Grain.DAY, level.grain())),
                level.start(),
                null));
      }
    }
    all.sort(Comparator.comparing(TimeLevel::grain).reversed());
    return all;
  }

  private static String zoneOf(Level.OfTime level) {
    return requireNonNullElse(level.zone(), "UTC");
  }

  /**
   * Returns whether it serves queries that name no zone. Where a cube cuts an instant in several,
   * the first is taken for the sessions' own.
   */
  boolean isUsual(Star star) {
    return zone == null
        || star.cube().levels().dimensions().stream()
            .map(dimension -> dimension.levels().get(0))
            .filter(Level.OfTime.class::isInstance)
            .map(Level.OfTime.class::cast)
            .filter(level -> star.time(level).equals(time))
            .findFirst()
            .map(level -> zoneOf(level).equals(zone))
            .orElse(true);
  }

  private static Optional<TimeLevel> of(Star star, Expr time, Grain grain, Expr start) {
    SqlType type = star.typing().typeOf(time);
    return type.is(TypeFamily.TIMESTAMP)
        ? Optional.of(new TimeLevel(time, type, grain, start, null))
        : Optional.empty();
  }

  /** Returns the period's first moment, with the type of the time. */
  Expr moment(Dialect dialect) {
    return zone != null
        ? dialect.instant(start, zone)
        : type.equals(SqlTypes.DATE) ? start.cast(SqlTypes.DATE) : start;
  }

  boolean isUtc() {
    return "UTC".equals(zone) || "Etc/UTC".equals(zone);
  }

  /**
   * An engine rounds a finer time to microseconds before it cuts it, which can move it to the next
   * period.
   */
  boolean isRounded() {
    return type instanceof SqlType.Timestamp timestamp && timestamp.precision() > 6;
  }

  /**
   * Returns whether an engine may round a constant to the fewer digits of a time's type before it
   * compares them.
   */
  static boolean roundsLimits(SqlType type) {
    return type instanceof SqlType.Timestamp timestamp && timestamp.precision() < 6;
  }
}
