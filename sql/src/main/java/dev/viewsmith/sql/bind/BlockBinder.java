package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds one SELECT, with its engine's rules for where an alias or a position can stand for an item.
 */
final class BlockBinder {
  /** Aliases that are built on each other can double an expression at each step. */
  private static final int MOST_ALIAS_NODES = 400;

  private final Binder binder;
  private final Syntax.Core core;
  private final Dialect dialect;
  private final FromBinder from;
  private final Scope scope;
  private final Expressions expressions;
  private final List<Select.Item> items = new ArrayList<>();
  private final List<Span> itemSpans = new ArrayList<>();
  private final List<Select.Item> aliased = new ArrayList<>();
  private List<Expr> groups = List.of();
  private boolean open;

  BlockBinder(Binder binder, Syntax.Core core, @Nullable Scope outer, Binder.@Nullable Named with) {
    this.binder = binder;
    this.core = core;
    dialect = binder.star.dialect();
    if (dialect.has(Dialect.Habit.LATERAL_ALIASES)) {
      binder.columns.declare(
          core.span(),
          core.items().stream()
              .flatMap(
                  item ->
                      item instanceof Syntax.Value value
                          ? Stream.ofNullable(value.alias())
                          : Stream.empty())
              .toList());
    }
    from = new FromBinder(binder, Scope.empty(outer, core.span()), with);
    scope = from.bind(core.from());
    expressions = new Expressions(binder, scope, with);
  }

  /** Returns whether it may have columns besides its items. */
  boolean isOpen() {
    return open;
  }

  Block bind(boolean named) {
    core.items().forEach(this::item);
    List<Expr> where = new ArrayList<>(from.conditions);
    if (core.where() != null) {
      where.addAll(expressions.bind(core.where(), this::afterColumns).conjuncts());
    }
    groups = core.groupByAll() ? groupByAll() : Exprs.map(core.groups(), this::group);
    Expr having =
        core.having() == null ? null : expressions.bind(core.having(), this::afterGrouping);
    Expr qualify =
        core.qualify() == null ? null : expressions.bind(core.qualify(), this::afterGrouping);
    List<Sort> order =
        core.orderByAll()
            ? List.of()
            : core.order().stream().map(sort -> sort.withKey(sortKey(sort.key()))).toList();
    if (core.orderByAll()) {
      Sort how =
          core.order().isEmpty()
              ? new Sort(Exprs.NULL, false, Sort.Nulls.DEFAULT)
              : core.order().get(0);
      order = items.stream().map(item -> how.withKey(item.value())).toList();
    }
    for (Expr.Unread clause : core.unread()) {
      expressions.bind(clause, this::afterColumns);
      from.declines.add(clause.decline());
    }
    from.mentions.forEach(expressions.mentions::putIfAbsent);
    return new Block(
        core.span(),
        new Select(core.distinct(), items, from.sources(), where, groups, having, qualify, order),
        from.inputs,
        from.declines,
        itemSpans,
        named,
        expressions.mentions);
  }

  private void item(Syntax.Item item) {
    if (item instanceof Syntax.All all) {
      expand(all);
      return;
    }
    Syntax.Value written = (Syntax.Value) item;
    Expr value = expressions.bind(written.value(), this::afterColumns);
    items.add(
        new Select.Item(
            value,
            written.alias() != null
                ? dialect.fold(written.alias())
                : implicitName(written.value())));
    itemSpans.add(written.span());
    if (written.alias() != null) {
      aliased.add(items.get(items.size() - 1));
    }
  }

  private @Nullable String implicitName(Expr written) {
    if (!(written instanceof Expr.Name name)) {
      return dialect.columnName(written, binder::firstColumnName).orElse(null);
    }
    // An engine that keeps a column's own case gives that, whatever case the query has it in.
    return dialect.has(Dialect.Habit.KEEPS_STORED_CASE)
            && (name.parts().size() > 1 || afterColumns(name, false).isEmpty())
        ? expressions.field(name).name()
        : dialect.fold(name.last());
  }

  private void expand(Syntax.All all) {
    List<Scope.Range> ranges =
        all.table().isEmpty() ? scope.ranges() : binder.columns.ranges(scope, all.table());
    boolean found = all.table().isEmpty() || ranges.size() == 1;
    if (!found) {
      binder.columns.unsure(scope, new Expr.Name(all.table(), all.span()), "");
    }
    if (!found || all.changed() || ranges.stream().anyMatch(Scope.Range::open)) {
      open = true;
      from.declines.add(
          new Decline(
              Cause.NAME, "viewsmith cannot tell which columns its * stands for", all.span()));
    }
    for (Scope.Field field :
        !found || all.changed()
            ? List.<Scope.Field>of()
            : all.table().isEmpty() ? scope.visible() : ranges.get(0).fields()) {
      items.add(
          new Select.Item(
              field.name() != null
                  ? field.value()
                  : unread(
                      Cause.UNNAMED_COLUMN, "its * stands for a column with no name", all.span()),
              field.name()));
      itemSpans.add(all.span());
    }
  }

  private static Expr unread(Cause cause, String reason, Span at) {
    return new Expr.Unread(new Decline(cause, reason, at), List.of());
  }

  private Optional<Expr> output(List<Select.Item> among, Expr.Name name) {
    List<Expr> values =
        among.stream()
            .filter(item -> item.name() != null && dialect.matches(name.last(), item.name()))
            .map(Select.Item::value)
            .distinct()
            .toList();
    if (values.size() > 1) {
      return Optional.of(
          unread(
              Cause.NAME,
              "the name " + name.last().text() + " could mean two columns",
              name.span()));
    }
    int[] nodes = {0};
    return values.stream()
        .findFirst()
        .map(
            value ->
                value.any(part -> ++nodes[0] > MOST_ALIAS_NODES)
                    ? unread(Cause.TOO_LARGE, "its aliases stand for too much", name.span())
                    : value);
  }

  private boolean isColumn(Expr.Name name) {
    return !binder.columns.matching(scope.visible(), name.last()).isEmpty();
  }

  private Expr either(Expr.Name name) {
    return binder
        .columns
        .unsure(scope, name, "the name " + name.last().text() + " could be a column or an alias")
        .value();
  }

  /** Finds an item that a name means because no column has it. */
  private Optional<Expr> unlessColumn(List<Select.Item> among, Expr.Name name) {
    return isColumn(name)
        ? Optional.empty()
        : output(among, name)
            .map(
                value ->
                    binder.columns.mayBeColumn(scope, name.last())
                            && !(value instanceof Expr.Column column
                                && dialect.matches(name.last(), column.name()))
                        ? either(name)
                        : value);
  }

  private Optional<Expr> afterColumns(Expr.Name name, boolean inAggregate) {
    return dialect.has(Dialect.Habit.LATERAL_ALIASES)
        ? unlessColumn(aliased, name)
        : Optional.empty();
  }

  /** Once rows are grouped, a name that is both means the one that can stand there. */
  private Optional<Expr> afterGrouping(Expr.Name name, boolean inAggregate) {
    if (!dialect.has(Dialect.Habit.LATERAL_ALIASES) || !isColumn(name)) {
      return afterColumns(name, inAggregate);
    }
    Expr column = expressions.field(name).value();
    return output(aliased, name)
        .filter(alias -> !alias.equals(column))
        .map(
            alias -> {
              boolean aggregate = alias.contains(Expr.Aggregate.class);
              if (inAggregate) {
                return aggregate || dialect.has(Dialect.Habit.COLUMNS_BEFORE_ALIASES)
                    ? column
                    : either(name);
              }
              return aggregate && groups.stream().noneMatch(group -> group.any(column::equals))
                  ? alias
                  : either(name);
            });
  }

  private Optional<Expr> ordinal(Expr key) {
    if (!(key instanceof Expr.Literal) && key.number().isEmpty()) {
      return Optional.empty();
    }
    String digits =
        key instanceof Expr.Literal literal && literal.kind() == Expr.Literal.Kind.NUMBER
            ? literal.value()
            : "";
    int position =
        !digits.isEmpty() && digits.length() < 5 && digits.chars().allMatch(Character::isDigit)
            ? Integer.parseInt(digits)
            : 0;
    return Optional.of(
        position >= 1 && position <= items.size()
            ? items.get(position - 1).value()
            : unread(
                Cause.GROUPING,
                "it groups or sorts by a constant that is no position of a column",
                core.span()));
  }

  private Expr group(Expr key) {
    if (key instanceof Expr.Grouping) {
      return key.map(this::group);
    }
    return ordinal(key)
        .or(
            () ->
                key instanceof Expr.Name name && name.parts().size() == 1
                    ? unlessColumn(items, name)
                    : Optional.empty())
        .map(
            item ->
                hasSets() && items.stream().filter(each -> each.value().equals(item)).count() > 1
                    ? unread(
                        Cause.GROUPING,
                        "two keys of its grouping sets are one value under two names",
                        core.span())
                    : item)
        .orElseGet(() -> expressions.bind(key, this::afterColumns));
  }

  private boolean hasSets() {
    return core.groups().stream()
        .anyMatch(key -> key instanceof Expr.Grouping set && set.kind() != Expr.Grouping.Kind.LIST);
  }

  private List<Expr> groupByAll() {
    List<Expr> plain =
        items.stream()
            .map(Select.Item::value)
            .filter(
                value ->
                    !value.contains(Expr.Aggregate.class) && !value.contains(Expr.Window.class))
            .toList();
    List<Expr> keys = plain.stream().filter(value -> value.contains(Expr.Column.class)).toList();
    if (keys.isEmpty() && !plain.isEmpty()) {
      from.declines.add(
          new Decline(
              Cause.GROUPING,
              "engines differ on whether GROUP BY ALL groups by a constant",
              core.span()));
    }
    return keys;
  }

  private Expr sortKey(Expr key) {
    if (key instanceof Expr.Collate && key.arg(0) instanceof Expr.Literal) {
      return unread(Cause.CLAUSE, "it gives a position a collation", core.span());
    }
    return ordinal(key)
        .or(
            () ->
                key instanceof Expr.Name name && name.parts().size() == 1
                    ? output(items, name)
                    : Optional.empty())
        .orElseGet(
            () ->
                expressions.bind(
                    key,
                    dialect.has(Dialect.Habit.COLUMNS_BEFORE_ALIASES)
                            && !(key instanceof Expr.Collate)
                        ? this::afterColumns
                        : this::afterGrouping));
  }
}
