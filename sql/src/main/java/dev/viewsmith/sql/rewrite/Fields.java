package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.ir.Expr;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The grain that each field of a time depends on, and each part of a pattern that prints one. */
final class Fields {
  private static final Map<String, Grain> FIELDS =
      byName(
          Map.of(
              Grain.YEAR, "year years decade century millennium",
              Grain.QUARTER, "quarter",
              Grain.MONTH, "month months monthname last_day",
              Grain.WEEK, "week isoyear weekofyear yearweek yearofweek",
              Grain.DAY,
                  "day days dow isodow doy date dayofmonth dayofweek dayofyear dayname weekday",
              Grain.HOUR, "hour hours",
              Grain.MINUTE, "minute minutes"));

  /** The parts of each function's patterns. Each is listed before those that it starts with. */
  private static final Map<String, Map<String, Grain>> PATTERNS =
      Map.of(
          "to_char",
              byName(
                  Map.of(
                      Grain.YEAR,
                      "YYYY yyyy YY yy FM",
                      Grain.QUARTER,
                      "Q",
                      Grain.MONTH,
                      "MM Month MONTH month Mon MON mon",
                      Grain.WEEK,
                      "IYYY IW",
                      Grain.DAY,
                      "DDD DD dd Day DAY Dy DY ID WW D",
                      Grain.HOUR,
                      "HH24 HH12 AM PM",
                      Grain.MINUTE,
                      "MI")),
          "strftime",
              byName(
                  Map.of(
                      Grain.YEAR,
                      "%Y %y",
                      Grain.MONTH,
                      "%m %-m %B %b",
                      Grain.WEEK,
                      "%G %V",
                      Grain.DAY,
                      "%d %-d %j %a %A %w %u %U %W",
                      Grain.HOUR,
                      "%H %I %p",
                      Grain.MINUTE,
                      "%M")),
          "date_format",
              byName(
                  Map.of(
                      Grain.YEAR,
                      "y",
                      Grain.QUARTER,
                      "Q",
                      Grain.MONTH,
                      "M",
                      Grain.DAY,
                      "d D E",
                      Grain.HOUR,
                      "H",
                      Grain.MINUTE,
                      "m")));

  private static final String PUNCTUATION = "-/.,: 0123456789";

  private Fields() {}

  private static Map<String, Grain> byName(Map<Grain, String> names) {
    Map<String, Grain> grains =
        new TreeMap<>(
            Comparator.comparing(String::length)
                .reversed()
                .thenComparing(Comparator.naturalOrder()));
    names.forEach(
        (grain, list) ->
            Arrays.stream(list.split(" ", -1)).forEach(name -> grains.put(name, grain)));
    return grains;
  }

  /** Returns the grain of a field, or of a function of one time that has its name. */
  static Optional<Grain> field(String name) {
    return Optional.ofNullable(FIELDS.get(Words.fold(name)));
  }

  /** Returns the grain that date_trunc cuts to, for a unit that is exactly one. */
  static Optional<Grain> unit(Expr unit) {
    return Arrays.stream(Grain.values())
        .filter(grain -> unit.text().filter(grain.toString()::equals).isPresent())
        .findFirst();
  }

  /** Returns the coarsest grain within whose periods a function prints every time alike. */
  static Optional<Grain> pattern(String function, String pattern) {
    Map<String, Grain> parts = PATTERNS.get(function);
    Grain grain = null;
    int at = 0;
    while (parts != null && at < pattern.length()) {
      int from = at;
      Optional<String> part =
          parts.keySet().stream().filter(each -> pattern.startsWith(each, from)).findFirst();
      if (part.isPresent()) {
        Grain own = requireNonNull(parts.get(part.get()));
        grain = grain == null ? own : common(grain, own);
        at += part.get().length();
      } else if (PUNCTUATION.indexOf(pattern.charAt(at)) >= 0) {
        at++;
      } else if (function.equals("to_char")
          && pattern.charAt(at) == '"'
          && pattern.indexOf('"', at + 1) > 0
          && !pattern.contains("\\")) {
        at = pattern.indexOf('"', at + 1) + 1;
      } else {
        return Optional.empty();
      }
    }
    return Optional.ofNullable(grain);
  }

  /** Returns the coarsest grain whose periods lie within those of both. */
  static Grain common(Grain a, Grain b) {
    return a.rollsUpTo(b) ? a : b.rollsUpTo(a) ? b : Grain.DAY;
  }
}
