package dev.viewsmith.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds one statement. It never fails: what it does not understand declines the SELECT that holds
 * it, and the others can still be rewritten.
 */
final class Binder {
  /** A WITH query, with those that it can see before it. */
  record Named(Identifier name, Span span, Heading heading, @Nullable Named earlier) {}

  /** The owner of the scope of a VALUES list, which has no columns to name. */
  private static final Span NO_SELECT = new Span(0, 0);

  final Star star;
  final ColumnNames columns;
  final List<Syntax.TableName> otherTables = new ArrayList<>();

  private final Syntax syntax;
  private final Dialect dialect;
  private final Map<Span, Block> blocks = new TreeMap<>(Comparator.comparingInt(Span::start));
  private final Map<Span, Heading> subqueries = new HashMap<>();
  private final List<String> withNames = new ArrayList<>();

  /** The places that read each WITH query, by that query's place. */
  private final Map<Span, List<Span>> readers = new HashMap<>();

  private int inputs;

  Binder(Star star, Syntax syntax) {
    this.star = star;
    this.syntax = syntax;
    dialect = star.dialect();
    columns = new ColumnNames(star);
  }

  Bound bind() {
    query(syntax.query(), null, null, true);
    Set<Span> idle = new HashSet<>();
    // A WITH query is read only by what ends after it, or by itself.
    readers.keySet().stream()
        .sorted(Comparator.comparingInt(Span::end).reversed())
        .forEach(
            with -> {
              if (requireNonNull(readers.get(with)).stream()
                  .allMatch(reader -> idle.stream().anyMatch(span -> span.contains(reader)))) {
                idle.add(with);
              }
            });
    return new Bound(
        syntax,
        blocks.values().stream()
            .filter(block -> idle.stream().noneMatch(span -> span.contains(block.span())))
            .toList(),
        List.copyOf(withNames),
        List.copyOf(otherTables));
  }

  String text(Span span) {
    return Words.brief(span.in(syntax.text()), 40);
  }

  String newId() {
    return Input.ID + ++inputs;
  }

  /** Returns the WITH query that a table's name means, if it means one. */
  Optional<Named> named(@Nullable Named with, Syntax.TableName table) {
    Optional<Named> found =
        Stream.iterate(with, Objects::nonNull, Named::earlier)
            .filter(
                each ->
                    table.name().size() == 1
                        && dialect.matches(table.name().get(0), dialect.fold(each.name())))
            .findFirst();
    found.ifPresent(
        each ->
            readers.computeIfAbsent(each.span(), unused -> new ArrayList<>()).add(table.span()));
    return found;
  }

  /** Binds a query inside an expression. */
  Heading subquery(Expr.Subquery subquery, @Nullable Scope scope, @Nullable Named with) {
    if (!subqueries.containsKey(subquery.span())) {
      subqueries.put(
          subquery.span(),
          query(requireNonNull(syntax.subqueries().get(subquery.span())), scope, with, false));
    }
    return requireNonNull(subqueries.get(subquery.span()));
  }

  Optional<String> firstColumnName(Expr.Subquery subquery) {
    return Optional.ofNullable(subqueries.get(subquery.span()))
        .filter(heading -> !heading.open() && !heading.columns().isEmpty())
        .map(heading -> heading.columns().get(0).name());
  }

  /**
   * Binds a query, and returns its columns.
   *
   * @param named whether anything can see their names
   */
  Heading query(Syntax.Query query, @Nullable Scope scope, @Nullable Named outer, boolean named) {
    Named with = outer;
    // Under RECURSIVE a name means its query even before that is defined.
    for (Syntax.With each : query.recursive() ? query.with() : List.<Syntax.With>of()) {
      with = new Named(each.name(), each.query().span(), Heading.UNKNOWN, with);
    }
    for (Syntax.With each : query.with()) {
      Span span = each.query().span();
      Heading heading =
          query(each.query(), scope, with, true)
              .renamed(each.columns().stream().map(dialect::fold).toList());
      withNames.add(dialect.fold(each.name()));
      readers.computeIfAbsent(span, unused -> new ArrayList<>());
      with =
          new Named(
              each.name(),
              span,
              query.recursive() || columns.reachesOutOf(span) ? heading.withoutBlock() : heading,
              with);
    }
    Heading heading = body(query.body(), scope, with, named || !query.order().isEmpty());
    checkOrder(query, heading, scope);
    return query.with().isEmpty() && query.order().isEmpty() && query.limit() == null
        ? heading
        : heading.withoutBlock();
  }

  /**
   * An ORDER BY that stands outside a SELECT can still reach its tables, which a rewrite takes
   * away.
   */
  private void checkOrder(Syntax.Query query, Heading heading, @Nullable Scope scope) {
    boolean byResults =
        query.order().stream()
            .map(Sort::key)
            .allMatch(
                key ->
                    key.number().isPresent()
                        || (key instanceof Expr.Name name
                            && name.parts().size() == 1
                            && heading.columns().stream()
                                .anyMatch(
                                    column ->
                                        column.name() != null
                                            && dialect.matches(name.last(), column.name()))));
    if (!byResults) {
      cores(query.body())
          .forEach(
              core ->
                  blocks.computeIfPresent(
                      core.span(),
                      (span, block) ->
                          new Block(
                              span,
                              block.select(),
                              block.inputs(),
                              List.of(
                                  new Decline(
                                      Cause.CLAUSE,
                                      "an ORDER BY outside its SELECT sorts by something that it"
                                          + " does not return",
                                      span)),
                              block.itemSpans(),
                              block.named(),
                              block.mentions())));
      Exprs.find(query.order().stream().map(Sort::key).toList(), Expr.Name.class)
          .forEach(name -> columns.unsure(Scope.empty(scope, query.span()), name, ""));
    }
  }

  private static Stream<Syntax.Core> cores(Syntax.Body body) {
    if (body instanceof Syntax.Query query) {
      return cores(query.body());
    }
    if (body instanceof Syntax.Combined combined) {
      return combined.operands().stream().flatMap(Binder::cores);
    }
    return body instanceof Syntax.Core core ? Stream.of(core) : Stream.empty();
  }

  private Heading body(
      Syntax.Body body, @Nullable Scope scope, @Nullable Named with, boolean named) {
    if (body instanceof Syntax.Query query) {
      return query(query, scope, with, named);
    }
    if (body instanceof Syntax.Core core) {
      BlockBinder binder = new BlockBinder(this, core, scope, with);
      Block block = binder.bind(named);
      blocks.put(block.span(), block);
      return new Heading(
          block.select().items().stream()
              .map(item -> new Heading.Column(item.name(), columnType(item.value())))
              .toList(),
          binder.isOpen(),
          block);
    }
    if (body instanceof Syntax.Combined combined) {
      List<Heading> operands = new ArrayList<>();
      combined
          .operands()
          .forEach(
              operand ->
                  operands.add(
                      body(
                          operand,
                          scope,
                          with,
                          combined.byName() || (named && operands.isEmpty()))));
      return combined.byName()
          ? Heading.UNKNOWN
          : new Heading(
              operands.get(0).columns().stream()
                  .map(column -> new Heading.Column(column.name(), SqlTypes.UNKNOWN))
                  .toList(),
              operands.get(0).open(),
              null);
    }
    Expressions values = new Expressions(this, Scope.empty(scope, NO_SELECT), with);
    ((Syntax.Values) body).rows().forEach(row -> row.forEach(values::bind));
    return Heading.UNKNOWN;
  }

  private SqlType columnType(Expr value) {
    SqlType type = star.typing().typeOf(value);
    return type.isKnown() ? type : SqlTypes.UNKNOWN;
  }
}
