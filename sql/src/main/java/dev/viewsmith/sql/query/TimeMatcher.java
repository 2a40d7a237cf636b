package dev.viewsmith.sql.query;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Matches expressions on a time column to the cube's time levels. An expression that needs only a
 * value's month can be given any moment of that month, so it is given the level's first moment.
 */
final class TimeMatcher {
  private static final Map<Grain, String> FIELDS =
      Map.of(
          Grain.YEAR,
          "year|decade|century",
          Grain.QUARTER,
          "quarter",
          Grain.MONTH,
          "month",
          Grain.WEEK,
          "week|isoyear|weekofyear",
          Grain.DAY,
          "day|dow|isodow|doy|date|dayofmonth|dayofweek|dayofyear",
          Grain.HOUR,
          "hour",
          Grain.MINUTE,
          "minute");

  /** What the patterns of to_char, strftime and date_format show, by the finest grain in them. */
  private static final Map<Grain, String> PATTERNS =
      Map.of(
          Grain.YEAR,
          "YYYY|yyyy|%Y|%y",
          Grain.MONTH,
          "MM|Month|Mon|%m|%B|%b",
          Grain.DAY,
          "DD|dd|%d");

  private final Star star;
  private final IntFunction<Expr> use;
  private final Set<Integer> used;

  /** Whether a match took an instant's session zone to be the level's zone. */
  boolean assumedZone;

  /** Takes a way to use a level, and the levels that are in use. */
  TimeMatcher(Star star, IntFunction<Expr> use, Set<Integer> used) {
    this.star = star;
    this.use = use;
    this.used = used;
  }

  Optional<Expr> match(Expr expr) {
    if (expr.kind() == Expr.Kind.BINARY && expr.name().matches("[<>]=?|=|<>")) {
      return comparison(expr);
    }
    int time =
        expr.kind() == Expr.Kind.CALL && expr.name().matches("date_trunc|date_?part") ? 1 : 0;
    if (expr.args().size() <= time) {
      return Optional.empty();
    }
    return grains(expr).stream()
        .map(grain -> coarsen(expr.arg(time), grain))
        .flatMap(Optional::stream)
        .findFirst()
        .map(moment -> withArg(expr, time, moment));
  }

  private static Expr withArg(Expr expr, int index, Expr arg) {
    List<Expr> args = new ArrayList<>(expr.args());
    args.set(index, arg);
    return new Expr(expr.kind(), expr.name(), expr.qualifier(), args);
  }

  /**
   * Returns the grain on which an expression's value depends. A hidden one may be any, so the
   * finest is tried first.
   */
  private static List<Grain> grains(Expr expr) {
    if (expr.is(Expr.Kind.CAST, "DATE")) {
      return List.of(Grain.DAY);
    }
    if (expr.kind() == Expr.Kind.FORM && expr.name().startsWith("EXTRACT(")) {
      return field(expr.name().replaceAll("EXTRACT\\(| FROM.*", ""));
    }
    if (expr.kind() != Expr.Kind.CALL) {
      return List.of();
    }
    if (expr.args().size() == 1) {
      return field(expr.name());
    }
    boolean formats = expr.name().matches("to_char|strftime|date_format");
    if (expr.args().size() != 2 || !(formats || expr.name().matches("date_trunc|date_?part"))) {
      return List.of();
    }
    Expr how = expr.arg(formats ? 1 : 0);
    if (how.kind() != Expr.Kind.TEXT) {
      return how.kind() == Expr.Kind.PARAMETER ? List.of(Grain.values()) : List.of();
    }
    if (!formats) {
      return field(how.name());
    }
    // Spark reads YYYY and DD as a week's year and a day of the year.
    boolean known =
        how.name().replaceAll(String.join("|", PATTERNS.values()) + "|[-/. ]", "").isEmpty()
            && !(expr.name().equals("date_format") && how.name().contains("YYYY"));
    return !known
        ? List.of()
        : Stream.of(Grain.DAY, Grain.MONTH, Grain.YEAR)
            .filter(
                grain ->
                    Pattern.compile(requireNonNull(PATTERNS.get(grain))).matcher(how.name()).find())
            .limit(1)
            .toList();
  }

  private static List<Grain> field(String name) {
    return FIELDS.keySet().stream()
        .filter(grain -> Words.fold(name).matches(requireNonNull(FIELDS.get(grain))))
        .toList();
  }

  /**
   * Returns an expression over levels, of the same type, that always lies in the same period of a
   * grain.
   */
  private Optional<Expr> coarsen(Expr time, Grain grain) {
    Optional<Integer> coarsest =
        IntStream.range(0, star.levels().size())
            .boxed()
            .filter(
                level ->
                    star.cube().levels().get(level) instanceof Level.OfTime its
                        && its.grain().rollsUpTo(grain)
                        && (star.clock(its).equals(time) || isColumnOf(its, time)))
            .max(
                Comparator.comparing(
                    level -> ((Level.OfTime) star.cube().levels().get(level)).grain()));
    if (coarsest.isPresent()) {
      assumedZone |= Types.family(star, time) == TypeFamily.INSTANT;
      Expr moment = use.apply(coarsest.get());
      return Optional.of(
          Types.family(star, time) == TypeFamily.DATE ? moment.cast("DATE") : moment);
    }
    if ((time.is(Expr.Kind.CAST, "DATE") && Grain.DAY.rollsUpTo(grain))
        || time.is(Expr.Kind.CAST, "TIMESTAMP")) {
      return coarsen(time.arg(0), grain).map(moment -> moment.cast(time.name()));
    }
    if (time.is(Expr.Kind.CALL, "date_trunc")
        && grains(time).size() == 1
        && grains(time).get(0).rollsUpTo(grain)
        && isPlain(time)) {
      return coarsen(time.arg(1), grain).map(moment -> withArg(time, 1, moment));
    }
    return Optional.empty();
  }

  /** A decade depends on the year alone, but does not start with it. */
  private static boolean isPlain(Expr truncation) {
    return truncation.arg(0).name().equals(grains(truncation).get(0).toString());
  }

  /** A zoned level of a plain timestamp is on another clock than the column. */
  private boolean isColumnOf(Level.OfTime level, Expr time) {
    return star.reference(level.column()).equals(time)
        && Types.family(star, time) != TypeFamily.TIMESTAMP;
  }

  private Optional<Expr> comparison(Expr test) {
    int side = test.arg(0).contains(Expr.Kind.COLUMN) ? 0 : 1;
    Expr time = test.arg(side);
    Expr bound = test.arg(1 - side);
    if (bound.contains(Expr.Kind.COLUMN)) {
      return Optional.empty();
    }
    List<Grain> grains = List.of(Grain.values());
    if (!bound.contains(Expr.Kind.PARAMETER)) {
      // With the column on the left, >= and < cut just before the bound. On whole days, > and <=
      // cut just after it.
      boolean before =
          List.of(side == 0 ? ">=" : "<=", side == 0 ? "<" : ">").contains(test.name());
      boolean days = Types.family(star, time) == TypeFamily.DATE;
      List<Grain> aligned =
          before
              ? alignments(bound)
              : days && test.name().matches("[<>]=?")
                  ? moment(bound)
                      .filter(at -> at.toLocalTime().equals(LocalTime.MIDNIGHT))
                      .map(at -> Periods.startingAt(at.plusDays(1)))
                      .orElse(List.of())
                  : List.of();
      boolean weekly =
          used.stream()
              .anyMatch(
                  level ->
                      star.cube().levels().get(level) instanceof Level.OfTime its
                          && its.grain() == Grain.WEEK);
      grains =
          aligned.stream()
              .sorted(
                  Comparator.comparing((Grain grain) -> !(weekly && grain == Grain.WEEK))
                      .thenComparing(Comparator.reverseOrder()))
              .toList();
    }
    return grains.stream()
        .map(grain -> coarsen(time, grain))
        .flatMap(Optional::stream)
        .findFirst()
        .map(moment -> withArg(test, side, moment));
  }

  /** Returns the grains on whose edges a constant is sure to lie. */
  private static List<Grain> alignments(Expr bound) {
    Optional<LocalDateTime> moment = moment(bound);
    if (moment.isPresent()) {
      return Periods.startingAt(moment.get());
    }
    boolean shifted =
        bound.kind() == Expr.Kind.BINARY
            && bound.name().matches("[+-]")
            && bound.arg(1).name().matches("INTERVAL '?\\d+'? (DAY|WEEK|MONTH|YEAR)S?'?");
    if (bound.is(Expr.Kind.CAST, "DATE")
        || bound.is(Expr.Kind.LITERAL, "CURRENT_DATE")
        || (shifted && alignments(bound.arg(0)).contains(Grain.DAY))) {
      return List.of(Grain.DAY);
    }
    return bound.is(Expr.Kind.CALL, "date_trunc") && grains(bound).size() == 1
        ? grains(bound)
        : List.of();
  }

  private static Optional<LocalDateTime> moment(Expr bound) {
    Expr text =
        bound.is(Expr.Kind.CAST, "TIMESTAMP") || bound.is(Expr.Kind.CAST, "DATE")
            ? bound.arg(0)
            : bound;

    return text.kind() != Expr.Kind.TEXT
        ? Optional.empty()
        : Periods.parse(text.name())
            .map(at -> bound.is(Expr.Kind.CAST, "DATE") ? at.toLocalDate().atStartOfDay() : at);
  }

  /** Adds advice to a decline, where a time column is used more finely than the cube cuts it. */
  Optional<String> advice(Expr column) {
    return IntStream.range(0, star.levels().size())
        .mapToObj(star.cube().levels()::get)
        .filter(
            level ->
                level instanceof Level.OfTime time && star.reference(time.column()).equals(column))
        .findFirst()
        .map(
            level ->
                "it uses "
                    + column
                    + " more finely than the cube's grains, or in another time zone. A filter needs"
                    + " the form "
                    + column
                    + " >= start AND "
                    + column
                    + " < end, on the edges of a grain");
  }
}
