package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.rewrite.Failures;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.type.TypeFamily;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists what could be a level for one SELECT. The rewriter then shows which of them it needs. */
record Candidates(Star star, StarBlock block, String sessionZone) {
  private static final Set<String> UTC = Set.of("UTC", "Etc/UTC", "GMT", "Etc/GMT");
  private static final Set<String> PICKING = Set.of("coalesce", "least", "greatest", "nullif");

  /** Returns every column that it names, with a join's key also from the side of the facts. */
  List<Candidate> columns() {
    return Exprs.find(block.select().expressions(), Expr.Column.class).stream()
        .filter(StarBlock::isOfStar)
        .flatMap(column -> Stream.of(nearest(column), column))
        .distinct()
        .map(Candidate::of)
        .toList();
  }

  /**
   * Returns whether a column is a time or a joined table's key, which other levels stand for at
   * less cost.
   */
  boolean isLastResort(Candidate column) {
    return isTime(column.value())
        || isMoment(column)
        || !nearest((Expr.Column) column.value()).equals(column.value());
  }

  /** Returns whether a column tells the time of day, so that few facts share a value of it. */
  boolean isMoment(Candidate column) {
    return column.isColumn()
        && ((isTime(column.value()) && !star.typing().typeOf(column.value()).is(TypeFamily.DATE))
            || Epochs.limitedIn(block).containsKey(column.value()));
  }

  private Expr.Column nearest(Expr.Column column) {
    return star.links().stream()
        .flatMap(link -> link.keys().stream())
        .filter(key -> key.arg(1).equals(column) && key.arg(0) instanceof Expr.Column)
        .findFirst()
        .map(key -> nearest((Expr.Column) key.arg(0)))
        .orElse(column);
  }

  /** Returns each grain of each of its times, in each zone that it may cut them in. */
  List<Candidate> periods() {
    Set<String> named = new LinkedHashSet<>();
    Set<Expr> times = new LinkedHashSet<>();
    for (Expr expr : block.select().expressions()) {
      expr.any(
          part -> {
            zoneIn(part).filter(ZoneId.getAvailableZoneIds()::contains).ifPresent(named::add);
            if (isTime(part)
                && StarBlock.isOfFact(star, part)
                && (part instanceof Expr.Case
                    || (part instanceof Expr.Call call && PICKING.contains(call.name()))
                    || part.args().stream()
                        .noneMatch(arg -> isTime(arg) && StarBlock.readsStar(arg)))) {
              times.add(part);
            }
            return false;
          });
    }
    Stream<Candidate> epochs =
        Epochs.limitedIn(block).values().stream()
            .filter(time -> isTime(time) && StarBlock.isOfFact(star, time))
            .map(Candidate::of);
    return Stream.concat(times.stream().flatMap(time -> clocks(time, named)), epochs)
        .distinct()
        .flatMap(
            clock ->
                Arrays.stream(Grain.values())
                    .filter(
                        grain ->
                            grain.compareTo(Grain.DAY) >= 0
                                || !star.typing().typeOf(clock.value()).is(TypeFamily.DATE))
                    .map(grain -> new Candidate(clock.value(), grain, clock.zone())))
        .toList();
  }

  private boolean isTime(Expr expr) {
    return star.typing().typeOf(expr).family().isTime();
  }

  private static Optional<String> zoneIn(Expr expr) {
    return expr.is(Operator.AT_TIME_ZONE)
            || expr.isCall("from_utc_timestamp")
            || (expr.isCall("date_trunc") && expr.args().size() == 3)
        ? expr.arg(expr.args().size() - 1).text()
        : Optional.empty();
  }

  /** Returns the zone of the sessions as a candidate names it. */
  static @Nullable String usual(String sessionZone) {
    return UTC.contains(sessionZone) || !ZoneId.getAvailableZoneIds().contains(sessionZone)
        ? null
        : sessionZone;
  }

  private Stream<Candidate> clocks(Expr time, Set<String> named) {
    TypeFamily family = star.typing().typeOf(time).family();
    return Stream.concat(
            Stream.of(
                new Candidate(
                    time, null, family == TypeFamily.INSTANT ? usual(sessionZone) : null)),
            named.stream()
                .filter(zone -> family != TypeFamily.DATE)
                .map(zone -> new Candidate(time, null, zone.equals("UTC") ? null : zone)))
        .distinct();
  }

  /**
   * Returns the expressions that it groups by, counts the values of, or compares with something.
   */
  List<Candidate> expressions() {
    Select select = block.select();
    Stream<Expr> counted =
        Exprs.find(select.results(), Expr.Aggregate.class).stream()
            .filter(Expr.Aggregate::distinct)
            .flatMap(aggregate -> aggregate.values().stream());
    return Stream.of(
            (select.aggregates() ? select.keys() : select.values()).stream(),
            counted,
            select.conditions().stream().flatMap(Candidates::operands))
        .flatMap(each -> each)
        .flatMap(this::ofFacts)
        .filter(expr -> !(expr instanceof Expr.Column) && !expr.is(Operator.ROW))
        .distinct()
        .map(Candidate::of)
        .toList();
  }

  private static Stream<Expr> operands(Expr condition) {
    boolean test =
        condition instanceof Expr.Quantified
            || (condition instanceof Expr.Operation operation
                && operation.operator().group().compareTo(Operator.Group.TEST) <= 0);
    return test ? condition.args().stream().flatMap(Candidates::operands) : Stream.of(condition);
  }

  private Stream<Expr> ofFacts(Expr expr) {
    return StarBlock.isOfFact(star, expr)
        ? Stream.of(expr)
        : expr.args().stream().flatMap(this::ofFacts);
  }

  /**
   * Returns the columns that its aggregates compare with constants, as in {@code count(*) FILTER
   * (WHERE status = 'void')}.
   */
  List<Candidate> tested() {
    return Exprs.find(Exprs.find(block.select().results(), Expr.Aggregate.class), Expr.Case.class)
        .stream()
        .flatMap(
            choice ->
                Stream.concat(
                    Stream.ofNullable(choice.subject()),
                    choice.tests().stream().filter(test -> test.contains(Expr.Literal.class))))
        .flatMap(test -> test.columns().stream())
        .filter(StarBlock::isOfStar)
        .distinct()
        .map(Candidate::of)
        .filter(column -> !isLastResort(column))
        .toList();
  }

  /** Returns those of its conditions that never change, and are safe to compute for every fact. */
  List<Candidate> filters(Set<Expr> steady) {
    return block.select().where().stream()
        .filter(
            condition ->
                steady.contains(condition)
                    && !(condition instanceof Expr.Column)
                    && StarBlock.isOfFact(star, condition)
                    && !Failures.isPartial(star.typing(), condition))
        .distinct()
        .map(Candidate::of)
        .toList();
  }
}
