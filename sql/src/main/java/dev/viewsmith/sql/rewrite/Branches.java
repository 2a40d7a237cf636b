package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a rewrite aggregates when they are not simply the view's: some come from the view
 * and the rest from the facts, under UNION ALL, with a column for each slot.
 */
final class Branches {
  private final Offer offer;
  private final StarBlock block;
  private final List<Slots.Slot> filters;
  private final Map<Slots.Slot, String> columns = new LinkedHashMap<>();

  /** Takes the conditions that every branch applies, and the slots that it returns. */
  Branches(Offer offer, StarBlock block, List<Slots.Slot> filters, List<Slots.Slot> returned) {
    this.offer = offer;
    this.block = block;
    this.filters = filters;
    Names names = new Names(List.of());
    returned.stream()
        .distinct()
        .sorted(Comparator.comparing(Slots.Slot::isPart))
        .forEach(slot -> columns.put(slot, names.numbered(slot.ofView().columns().get(0).name())));
  }

  Expr column(Slots.Slot slot) {
    return new Expr.Column(Offer.VIEW, requireNonNull(columns.get(slot)), SqlTypes.UNKNOWN);
  }

  Collection<String> names() {
    return columns.values();
  }

  Relation of(List<Expr> guards, @Nullable Range range) {
    List<Expr> whole = range == null ? List.of() : range.whole();
    List<Select> branches =
        new ArrayList<>(
            List.of(ofView(concat(guards, range == null ? List.of() : range.periods()))));
    if (range != null) {
      branches.add(ofFacts(concat(concat(guards, whole), List.of(range.ends()))));
    }
    if (!guards.isEmpty()) {
      branches.add(
          ofFacts(
              concat(
                  List.of(Exprs.op(Operator.IS_NOT_TRUE, Exprs.op(Operator.AND, guards))), whole)));
    }
    return branches.size() == 1
        ? new Relation.Derived(Map.of(), branches)
        : Positionals.bindOnce(
            offer.star,
            branches,
            concat(
                whole,
                Stream.concat(filters.stream(), columns.keySet().stream())
                    .map(Slots.Slot::ofFacts)
                    .toList()));
  }

  private static List<Expr> concat(List<Expr> first, List<Expr> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private List<Select.Item> items(Function<Slots.Slot, Expr> value) {
    return columns.entrySet().stream()
        .map(column -> new Select.Item(value.apply(column.getKey()), column.getValue()))
        .toList();
  }

  private Select ofView(List<Expr> conditions) {
    return Select.of(
            items(Slots.Slot::ofView),
            List.of(Select.Source.of(offer.relation, "v")),
            concat(conditions, filters.stream().map(Slots.Slot::ofView).toList()),
            List.of())
        .map(
            expr ->
                expr.replace(
                    Expr.Column.class,
                    column -> new Expr.Column("v", column.name(), column.type())));
  }

  /**
   * It reads the tables by the query's own names and joins, so that it is the query's own answer in
   * any session.
   */
  private Select ofFacts(List<Expr> conditions) {
    List<Select.Item> items =
        items(
            slot ->
                slot.ofFacts() instanceof Expr.Aggregate part
                    ? AggregateFunctions.fromFacts(part, offer.star.typing())
                    : slot.ofFacts());
    List<Expr> keys =
        columns.keySet().stream().filter(slot -> !slot.isPart()).map(Slots.Slot::ofFacts).toList();
    // With no keys, no facts would still give one row.
    Expr having = keys.isEmpty() ? Exprs.COUNT_ROWS.op(Operator.GREATER, Exprs.ZERO) : null;
    return new Select(
        false,
        items,
        block.tables().values().stream().map(StarBlock.Use::source).toList(),
        concat(conditions, filters.stream().map(Slots.Slot::ofFacts).toList()),
        keys,
        having,
        null,
        List.of());
  }
}
