package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts one SELECT in terms of what a view offers, by applying the rules of this package in turn.
 */
public final class Matching {
  private final Offer offer;
  private final StarBlock block;
  private final JoinBack joins;
  private final RowValues rows;
  private final Slots slots;
  private final AggregateValues aggregates;
  private @Nullable Range range;

  private Matching(JoinBack joins) {
    this.joins = joins;
    offer = joins.offer();
    block = joins.block();
    rows = new RowValues(offer, block, joins.links());
    slots = new Slots(offer, rows);
    aggregates = new AggregateValues(offer, block, slots);
  }

  /**
   * Matches a SELECT, joining back only the tables that the view cannot do without, or declines it.
   */
  public static Match of(Offer offer, StarBlock block) {
    Decline first = null;
    for (Optional<JoinBack> joins = Optional.of(new JoinBack(offer, block, Set.of()));
        joins.isPresent(); ) {
      try {
        return new Matching(joins.get()).match();
      } catch (Declined e) {
        first = first == null ? e.decline() : first;
        joins = joins.get().mending(e.decline());
      }
    }
    throw new Declined(block.place(requireNonNull(first)));
  }

  private Match match() {
    Select grouped = new GroupValues(offer.star, slots, aggregates).translate(block.select());
    Select select = grouped.withFrom(joins.sources(), List.of()).mapConditions(slots::row);
    select = joins.placeConditions(select.withFrom(select.from(), conditions(select)));
    List<Slots.Slot> used = slots.in(select.expressions());
    List<Expr> read =
        Stream.concat(
                used.stream().map(Slots.Slot::ofView),
                Stream.ofNullable(range)
                    .flatMap(each -> each.limits().stream())
                    .map(limit -> limit.level().start()))
            .toList();
    List<Expr> guards = SessionGuard.conditions(offer, block, rows.times.levels, read);
    boolean inPlace =
        range == null
            && guards.isEmpty()
            && (!select.hasGroupingSets()
                || GroupingSets.areApart(
                    Exprs.map(select.keys(), key -> slots.fill(key, Slots.Slot::ofView))));
    List<Expr.Column> columns = Exprs.find(read, Expr.Column.class);
    return new Match(
        inPlace
            ? joins.joinTo(
                offer.relation,
                select.map(expr -> slots.fill(expr, Slots.Slot::ofView)),
                offer.columnNames())
            : overBranches(select, guards),
        levelsIn(read),
        columns.stream().flatMap(column -> offer.storedIn(column).stream()).toList(),
        range == null ? null : range.grain(),
        inPlace && select.from().isEmpty(),
        Stream.of(block.doubt().orElse(null), rows.times.doubt, aggregates.doubt)
            .filter(Objects::nonNull)
            .findFirst()
            .map(block::place)
            .orElse(null),
        filters(select),
        joins.links());
  }

  private View levelsIn(List<Expr> ofView) {
    return View.of(
        Exprs.find(ofView, Expr.Column.class).stream()
            .mapToInt(offer::levelOf)
            .filter(level -> level >= 0)
            .toArray());
  }

  private List<Match.Filter> filters(Select select) {
    BiFunction<Expr, Expr, Match.Filter> filter =
        (ofFacts, ofView) -> new Match.Filter(ofFacts, ofView, levelsIn(List.of(ofView)));
    return Stream.concat(
            select.where().stream()
                .flatMap(condition -> slots.of(condition).stream())
                .map(slot -> filter.apply(slot.ofFacts(), slot.ofView())),
            Stream.ofNullable(range)
                .flatMap(each -> each.limits().stream())
                .map(limit -> filter.apply(limit.bound().condition(), limit.periods().get(0))))
        .toList();
  }

  /** Returns the conditions of WHERE over slots, but for those that make a {@link Range}. */
  private List<Expr> conditions(Select select) {
    List<Expr> conditions = new ArrayList<>();
    List<Limit> limits = new ArrayList<>();
    List<Expr> where = new ArrayList<>(block.select().where());
    for (Expr filter : offer.conjunctions()) {
      if (where.containsAll(filter.args())) {
        where.removeAll(filter.args());
        where.add(filter);
      }
    }
    for (Expr condition : where) {
      try {
        conditions.add(slots.whole(condition));
      } catch (Declined e) {
        limits.add(RangeEnd.of(offer, rows.times.levels, condition).orElseThrow(() -> e));
      }
    }
    range = limits.isEmpty() ? null : new Range(limits);
    if (range != null && range.holdsNoPeriod() && !offer.planning) {
      throw new Declined(
          Cause.TOO_FINE,
          "its range of time holds no whole " + range.grain() + ", so a view would save nothing",
          limits.get(0).bound().time());
    }
    for (Link link : offer.star.links()) {
      if (!joins.links().contains(link.name()) && rows.keys.needsFilter(link)) {
        conditions.add(slots.add(link.matched(), rows.keys.flag(link)));
      }
    }
    // The total has a row even when there are no facts.
    if (offer.levels.isTotal()
        && (!select.groups().isEmpty() || !select.aggregates() || !select.from().isEmpty())) {
      conditions.add(aggregates.count().op(Operator.GREATER, Exprs.ZERO));
    }
    return conditions;
  }

  private Select overBranches(Select select, List<Expr> guards) {
    List<Slots.Slot> filters =
        select.where().stream().flatMap(condition -> slots.of(condition).stream()).toList();
    Select outer =
        select.withFrom(
            select.from(),
            select.where().stream().filter(condition -> slots.of(condition).isEmpty()).toList());
    List<Slots.Slot> returned = new ArrayList<>(slots.in(outer.expressions()));
    if (returned.isEmpty()) {
      returned.addAll(slots.in(List.of(aggregates.count())));
    }
    // A branch computes a key of grouping sets before any join outside it can keep that key from
    // failing.
    returned.stream()
        .filter(
            slot -> !outer.conditions().isEmpty() && !slot.isPart() && !rows.isLeaf(slot.ofFacts()))
        .findFirst()
        .ifPresent(
            slot -> {
              throw new Declined(
                  Cause.MAY_FAIL,
                  SqlWriter.describe(slot.ofFacts())
                      + " could fail on rows that the query leaves out",
                  slot.ofFacts());
            });
    Branches branches = new Branches(offer, block, filters, returned);
    return joins.joinTo(
        branches.of(guards, range),
        outer.map(expr -> slots.fill(expr, branches::column)),
        branches.names().stream().map(Words::fold).collect(Collectors.toSet()));
  }
}
