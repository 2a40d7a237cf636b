package dev.viewsmith.sql.function;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The periods of each grain on a wall clock: where they start, and how they are written. */
public final class Periods {
  private static final Pattern MOMENT =
      Pattern.compile("(\\d{4}-\\d{2}-\\d{2})(?:[ T](\\d{2}:\\d{2}(?::\\d{2}(?:\\.\\d{1,6})?)?))?");

  private Periods() {}

  /**
   * Reads a date or a time with no zone, in the one form that every engine and session reads alike.
   */
  public static Optional<LocalDateTime> parse(String text) {
    Matcher parts = MOMENT.matcher(text);
    try {
      return !parts.matches()
          ? Optional.empty()
          : Optional.of(
              LocalDate.parse(parts.group(1))
                  .atTime(
                      parts.group(2) == null
                          ? LocalTime.MIDNIGHT
                          : LocalTime.parse(parts.group(2))));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the first moment of the period that holds a moment. */
  public static LocalDateTime start(Grain grain, LocalDateTime moment) {
    LocalDateTime day = moment.toLocalDate().atStartOfDay();
    return switch (grain) {
      case MINUTE -> moment.withSecond(0).withNano(0);
      case HOUR -> day.withHour(moment.getHour());
      case DAY -> day;
      case WEEK -> day.minusDays(day.getDayOfWeek().getValue() - 1L);
      case MONTH -> day.withDayOfMonth(1);
      case QUARTER -> day.withDayOfMonth(1).minusMonths((day.getMonthValue() - 1) % 3);
      case YEAR -> day.withDayOfYear(1);
    };
  }

  /** Returns the first start of a period at or after a moment. */
  public static LocalDateTime startFrom(Grain grain, LocalDateTime moment) {
    LocalDateTime start = start(grain, moment);
    return start.equals(moment)
        ? start
        : switch (grain) {
          case MINUTE -> start.plusMinutes(1);
          case HOUR -> start.plusHours(1);
          case DAY -> start.plusDays(1);
          case WEEK -> start.plusWeeks(1);
          case MONTH -> start.plusMonths(1);
          case QUARTER -> start.plusMonths(3);
          case YEAR -> start.plusYears(1);
        };
  }

  /** Returns the grains that have a period which starts at a moment. */
  public static List<Grain> startingAt(LocalDateTime moment) {
    return Arrays.stream(Grain.values())
        .filter(grain -> start(grain, moment).equals(moment))
        .toList();
  }

  /** Returns the length of one period, as an interval that every engine reads. */
  public static Expr length(Grain grain) {
    return switch (grain) {
      case WEEK -> new Expr.Interval(Exprs.text("7"), "day");
      case QUARTER -> new Expr.Interval(Exprs.text("3"), "month");
      default -> new Expr.Interval(Exprs.text("1"), grain.toString());
    };
  }

  /** Returns a moment as a wall-clock literal, or as a date if that is asked for. */
  public static Expr literal(LocalDateTime moment, SqlType type) {
    LocalTime time = moment.toLocalTime();
    return Exprs.text(
            moment.toLocalDate()
                + (time.equals(LocalTime.MIDNIGHT)
                    ? ""
                    : " " + DateTimeFormatter.ISO_LOCAL_TIME.format(time)))
        .cast(type);
  }
}
