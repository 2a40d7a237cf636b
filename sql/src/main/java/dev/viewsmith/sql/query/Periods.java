package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.Grain;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where periods of time start. */
final class Periods {
  private static final Pattern MOMENT =
      Pattern.compile("(\\d{4}-\\d{2}-\\d{2})(?:[ T](\\d{2}:\\d{2}(?::\\d{2}(?:\\.\\d{1,9})?)?))?");

  private Periods() {}

  static Optional<LocalDateTime> parse(String text) {
    Matcher parts = MOMENT.matcher(text);
    try {
      return parts.matches()
          ? Optional.of(
              LocalDate.parse(parts.group(1))
                  .atTime(
                      parts.group(2) == null
                          ? LocalTime.MIDNIGHT
                          : LocalTime.parse(parts.group(2))))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the grains that have a period which starts at a moment. */
  static List<Grain> startingAt(LocalDateTime moment) {
    boolean day = moment.toLocalTime().equals(LocalTime.MIDNIGHT);
    boolean month = day && moment.getDayOfMonth() == 1;
    boolean minute = moment.getSecond() == 0 && moment.getNano() == 0;
    return Arrays.stream(Grain.values())
        .filter(
            grain ->
                switch (grain) {
                  case MINUTE -> minute;
                  case HOUR -> minute && moment.getMinute() == 0;
                  case DAY -> day;
                  case WEEK -> day && moment.getDayOfWeek() == DayOfWeek.MONDAY;
                  case MONTH -> month;
                  case QUARTER -> month && moment.getMonthValue() % 3 == 1;
                  case YEAR -> month && moment.getMonthValue() == 1;
                })
        .toList();
  }
}
