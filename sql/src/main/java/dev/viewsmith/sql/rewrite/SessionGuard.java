package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What only the session knows becomes a condition in the SQL. The view answers where it holds, and
 * the facts where it does not. An engine runs just one of the two.
 *
 * <pre>
 * SELECT date_trunc('month', v.paid_month AT TIME ZONE 'UTC') ... WHERE current_setting('TimeZone') IN ('UTC', ...)
 * UNION ALL
 * SELECT date_trunc('month', paid_at) FROM orders WHERE (current_setting('TimeZone') IN ('UTC', ...)) IS NOT TRUE
 * </pre>
 */
final class SessionGuard {
  private static final List<String> UTC = List.of("UTC", "Etc/UTC", "GMT");

  private SessionGuard() {}

  /**
   * Returns whether a level can stand for its time in a session of its own zone. A short name such
   * as CET can mean a fixed offset in one place and a region in another, and a region's clocks show
   * some hours twice.
   */
  static boolean canGuard(TimeLevel level, Grain wanted) {
    String zone = level.zone();
    return zone == null
        || level.isUtc()
        || (zone.contains("/") && wanted.compareTo(Grain.DAY) >= 0);
  }

  /**
   * Returns whether a zone's clocks may show a limit twice, as Havana's do one midnight a year, so
   * that it names no one instant. One that is no constant is taken to be a midnight of this
   * century.
   */
  static boolean mayRepeat(@Nullable String zone, Optional<LocalDateTime> limit) {
    try {
      if (zone == null) {
        return false;
      }
      ZoneRules rules = ZoneId.of(zone).getRules();
      Stream<LocalDateTime> moments =
          limit
              .map(moment -> Stream.of(moment, moment.plusNanos(1000)))
              .orElseGet(
                  () ->
                      rules.getTransitions().stream()
                          .map(
                              change ->
                                  change
                                      .getDateTimeBefore()
                                      .minusNanos(1)
                                      .toLocalDate()
                                      .atStartOfDay())
                          .filter(day -> day.getYear() >= 2000));
      return moments.anyMatch(moment -> rules.getValidOffsets(moment).size() > 1);
    } catch (DateTimeException e) {
      return true;
    }
  }

  /** Returns the conditions under which some expressions over the view mean what the query does. */
  static List<Expr> conditions(
      Offer offer, StarBlock block, List<TimeLevel> times, List<Expr> translated) {
    Dialect dialect = offer.star.dialect();
    Stream<List<String>> ofTables =
        block.tables().values().stream()
            .filter(use -> offer.star.isHome() && use.input().table().dependsOnZone())
            .map(use -> UTC);
    List<List<String>> zones =
        Stream.concat(
                ofTables,
                times.stream()
                    .filter(
                        level ->
                            level.zone() != null
                                && translated.stream()
                                    .anyMatch(expr -> expr.any(level.moment(dialect)::equals)))
                    .map(level -> level.isUtc() ? UTC : List.of(requireNonNull(level.zone()))))
            .distinct()
            .toList();
    if (zones.size() > 1) {
      throw new Declined(
          Cause.SESSION,
          "it cuts instants in the session's time zone, and the cube cuts them in several zones");
    }
    // Another search path may lead a bare name to its namesake.
    Stream<Expr> tables =
        block.tables().values().stream()
            .map(StarBlock.Use::input)
            .filter(
                input ->
                    offer.star.isHome()
                        && input.bare()
                        && input.table().placement() != null
                        && input.table().placement().namesakes())
            .map(input -> dialect.leadsTo(input.table()));
    return Stream.concat(
            zones.stream()
                .map(
                    names ->
                        Exprs.op(
                            names.size() == 1 ? Operator.EQUAL : Operator.IN,
                            Stream.concat(
                                    Stream.of(dialect.sessionZone()),
                                    names.stream().map(Exprs::text))
                                .toList())),
            tables)
        .distinct()
        .toList();
  }
}
