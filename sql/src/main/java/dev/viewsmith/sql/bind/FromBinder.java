package dev.viewsmith.sql.bind;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds a FROM clause, and flattens it into inner joins, their conditions, and then left joins.
 * That is the same join as long as each outer join adds a single input.
 */
final class FromBinder {
  final Map<String, Input> inputs = new LinkedHashMap<>();
  final List<Decline> declines = new ArrayList<>();
  final Map<Expr, Span> mentions = new HashMap<>();

  /** The conditions of the inner joins. */
  final List<Expr> conditions = new ArrayList<>();

  private final Binder binder;
  private final Dialect dialect;
  private final Scope empty;
  private final Binder.@Nullable Named with;
  private final Map<String, Select.Source> inner = new LinkedHashMap<>();
  private final List<Select.Source> left = new ArrayList<>();

  FromBinder(Binder binder, Scope empty, Binder.@Nullable Named with) {
    this.binder = binder;
    this.empty = empty;
    this.with = with;
    dialect = binder.star.dialect();
  }

  List<Select.Source> sources() {
    return Stream.concat(inner.values().stream(), left.stream()).toList();
  }

  Scope bind(List<Syntax.From> list) {
    Scope scope = empty;
    for (Syntax.From entry : list) {
      scope = scope.plus(entry(entry, scope));
    }
    return scope;
  }

  /** Returns the columns of an entry, given those of the entries before it. */
  private Scope entry(Syntax.From entry, Scope before) {
    if (entry instanceof Syntax.TableName table) {
      return table(table);
    }
    if (entry instanceof Syntax.Joined join) {
      return join(join, before);
    }
    if (entry instanceof Syntax.Derived derived) {
      Span span = derived.query().span();
      Heading heading =
          binder.query(
              derived.query(),
              derived.lateral() || dialect.has(Dialect.Habit.IMPLICIT_LATERAL) ? before : empty,
              with,
              true);
      if (binder.columns.reachesOutOf(span)) {
        declines.add(
            new Decline(
                Cause.CORRELATION, "it reads a subquery that may read other tables' rows", span));
      }
      return other(new Relation.Written(span), span, List.of(), derived.alias(), heading);
    }
    Syntax.Other other = (Syntax.Other) entry;
    FromBinder inside = new FromBinder(binder, empty, with);
    Scope seen =
        other.inside().stream().map(each -> inside.entry(each, before)).reduce(before, Scope::plus);
    inputs.putAll(inside.inputs);
    bind(other.unread(), seen);
    declines.add(other.unread().decline());
    Span span = requireNonNullElse(other.unread().decline().at(), empty.owner());
    return other(new Relation.Written(span), span, List.of(), other.alias(), Heading.UNKNOWN);
  }

  private Expr bind(Expr expr, Scope scope) {
    Expressions expressions = new Expressions(binder, scope, with);
    Expr bound = expressions.bind(expr);
    expressions.mentions.forEach(mentions::putIfAbsent);
    return bound;
  }

  private Scope table(Syntax.TableName written) {
    Relation relation = new Relation.Named(written.name());
    Optional<Binder.Named> named = binder.named(with, written);
    Optional<TableNames.Found> found =
        named.isPresent() ? Optional.empty() : new TableNames(binder.star).find(written);
    if (found.isEmpty()) {
      if (named.isEmpty()) {
        binder.otherTables.add(written);
      }
      return other(
          relation,
          written.span(),
          written.name(),
          written.alias(),
          named.map(Binder.Named::heading).orElse(Heading.UNKNOWN));
    }
    String id = binder.newId();
    Table table = found.get().table();
    List<String> renamed = renamed(written.alias());
    List<Scope.Field> fields =
        IntStream.range(0, table.columns().size())
            .mapToObj(
                i ->
                    new Scope.Field(
                        i < renamed.size() ? renamed.get(i) : table.columns().get(i).name(),
                        binder.star.column(id, table.columns().get(i)),
                        i >= renamed.size()))
            .toList();
    Scope.Range range = range(id, written.name(), written.alias(), fields, false);
    return add(
        relation,
        new Input.OfTable(
            id,
            alias(range),
            written.span(),
            table,
            written.name().size() == 1,
            found.get().doubt()),
        range);
  }

  private List<String> renamed(Syntax.@Nullable Alias alias) {
    return alias == null ? List.of() : alias.columns().stream().map(dialect::fold).toList();
  }

  private Scope other(
      Relation relation,
      Span span,
      List<Identifier> name,
      Syntax.@Nullable Alias alias,
      Heading given) {
    String id = binder.newId();
    Heading heading = given.renamed(renamed(alias));
    List<Scope.Field> fields = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    for (Heading.Column column : heading.columns()) {
      columns.add(requireNonNullElse(column.name(), ""));
      fields.add(
          new Scope.Field(
              column.name(),
              new Expr.Column(id, columns.get(columns.size() - 1), column.type()),
              false));
    }
    Scope.Range range = range(id, name, alias, fields, heading.open());
    return add(
        relation,
        new Input.Other(
            id, alias(range), span, heading.block(), columns, !renamed(alias).isEmpty()),
        range);
  }

  private static Scope.Range range(
      String id,
      List<Identifier> name,
      Syntax.@Nullable Alias alias,
      List<Scope.Field> fields,
      boolean open) {
    return new Scope.Range(
        id, alias == null ? name : List.of(alias.name()), alias != null, fields, open);
  }

  private String alias(Scope.Range range) {
    return range.name().isEmpty() ? "" : dialect.fold(range.name().get(range.name().size() - 1));
  }

  private Scope add(Relation relation, Input input, Scope.Range range) {
    inputs.put(input.id(), input);
    inner.put(input.id(), Select.Source.of(relation, input.id()));
    return new Scope(empty.parent(), empty.owner(), List.of(range), range.fields());
  }

  private Scope join(Syntax.Joined join, Scope before) {
    Scope first = entry(join.left(), before);
    Scope second = entry(join.right(), before.plus(first));
    List<Expr> on = new ArrayList<>();
    Scope both = join.using().isEmpty() ? first.plus(second) : using(join, first, second, on);
    if (join.on() != null) {
      on.addAll(
          bind(join.on(), dialect.has(Dialect.Habit.IMPLICIT_LATERAL) ? before.plus(both) : both)
              .conjuncts());
    }
    List<Scope.Range> added = (join.kind() == Syntax.JoinKind.RIGHT ? first : second).ranges();
    if (join.kind() == Syntax.JoinKind.INNER) {
      conditions.addAll(on);
    } else if (join.kind() == Syntax.JoinKind.FULL || join.kind() == Syntax.JoinKind.OTHER) {
      declines.add(
          new Decline(
              Cause.JOIN,
              "views answer only inner and left joins, and not its " + binder.text(join.span()),
              join.span()));
      // Such a join may hide, merge or leave out columns, so no name may be taken to reach past it.
      return both.plus(
          other(new Relation.Written(join.span()), join.span(), List.of(), null, Heading.UNKNOWN));
    } else if (added.size() > 1) {
      declines.add(
          new Decline(Cause.JOIN, "its outer join adds several tables at once", join.span()));
    } else {
      Select.Source source = requireNonNull(inner.remove(added.get(0).id()));
      left.add(new Select.Source(source.relation(), source.alias(), true, on));
    }
    return both;
  }

  private Scope using(Syntax.Joined join, Scope first, Scope second, List<Expr> on) {
    List<Scope.Field> merged = new ArrayList<>();
    List<Scope.Field> rest = new ArrayList<>(first.plus(second).visible());
    for (Identifier column : join.using()) {
      Expr.Name name = new Expr.Name(List.of(column), join.span());
      List<Scope.Field> sides =
          Stream.of(first, second)
              .map(
                  side ->
                      binder.columns.resolve(
                          new Scope(null, side.owner(), side.ranges(), side.visible()), name))
              .toList();
      sides.forEach(rest::remove);
      on.add(sides.get(0).value().op(Operator.EQUAL, sides.get(1).value()));
      Scope.Field kept = sides.get(join.kind() == Syntax.JoinKind.RIGHT ? 1 : 0);
      merged.add(
          new Scope.Field(kept.name(), shared(kept.value(), sides, join.span()), kept.ofStar()));
    }
    // Some engines list the shared columns first, and others leave them in the left table's places.
    List<Scope.Field> visible = new ArrayList<>(rest);
    for (int i = 0; i < merged.size(); i++) {
      int place =
          dialect.has(Dialect.Habit.USING_KEEPS_PLACE)
              ? first.visible().stream()
                  .map(Scope.Field::name)
                  .toList()
                  .indexOf(merged.get(i).name())
              : i;
      visible.add(Math.max(0, Math.min(place, visible.size())), merged.get(i));
    }
    return first.plus(second).withVisible(visible);
  }

  private Expr shared(Expr kept, List<Scope.Field> sides, Span at) {
    List<SqlType> types =
        sides.stream().map(side -> binder.star.typing().typeOf(side.value())).toList();
    if (!dialect.has(Dialect.Habit.USING_WIDENS)
        || (types.get(0).equals(types.get(1)) && types.get(0).isKnown())) {
      return kept;
    }
    if (types.get(0) instanceof SqlType.Whole a && types.get(1) instanceof SqlType.Whole b) {
      SqlType wider = a.bits() > b.bits() ? a : b;
      return binder.star.typing().typeOf(kept).equals(wider) ? kept : kept.cast(wider);
    }
    return new Expr.Unread(
        new Decline(
            Cause.NAME, "viewsmith cannot tell the type of the column that its USING merges", at),
        List.of());
  }
}
