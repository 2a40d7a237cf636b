package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Bound;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Merges the subqueries and WITH queries that only pick rows and columns into the SELECT that reads
 * them, as BI tools' wrappers do.
 *
 * <pre>
 * SELECT k, sum(n) FROM (SELECT product AS k, qty AS n FROM sales WHERE qty > 1) AS t GROUP BY k
 * SELECT product AS k, sum(qty) FROM sales WHERE qty > 1 GROUP BY product
 * </pre>
 */
final class Merging {
  /** WITH queries that each read the one before twice would double at every step. */
  private static final int MOST_MERGES = 100;

  private static final int MOST_NODES = 50_000;

  /** As deep as the parser lets an expression be written. */
  private static final int MOST_DEPTH = 200;

  final Map<String, Input> inputs = new HashMap<>();
  final Map<Expr, Span> mentions = new HashMap<>();

  private final Star star;
  private final boolean namesClash;
  private final Map<Span, Boolean> mergeable = new HashMap<>();
  private int merges;

  Merging(Star star, boolean namesClash) {
    this.star = star;
    this.namesClash = namesClash;
  }

  /** Returns whether a name of a statement means one thing in one place and another elsewhere. */
  static boolean namesClash(Bound bound) {
    List<String> withNames = bound.withNames().stream().map(Words::fold).toList();
    Stream<String> tables =
        bound.blocks().stream()
            .flatMap(block -> block.inputs().values().stream())
            .flatMap(
                input ->
                    input instanceof Input.OfTable table && table.bare()
                        ? Stream.of(table.table().name())
                        : Stream.empty());
    return !withNames.isEmpty()
        && (Set.copyOf(withNames).size() < withNames.size()
            || Stream.concat(
                    tables,
                    bound.tables().stream()
                        .filter(table -> table.name().size() == 1)
                        .map(table -> table.name().get(0).text()))
                .map(Words::fold)
                .anyMatch(withNames::contains));
  }

  Select flatten(Block block) {
    return flatten(block, "");
  }

  /** Each use of a WITH query gets inputs of its own, whose ids start with that use's. */
  private Select flatten(Block block, String use) {
    block.inputs().forEach((id, input) -> inputs.put(use + id, input));
    UnaryOperator<Expr> rename =
        expr ->
            expr.replace(
                Expr.Column.class,
                column -> new Expr.Column(use + column.relation(), column.name(), column.type()));
    block.mentions().forEach((column, span) -> mentions.put(rename.apply(column), span));
    Select select = block.select().map(rename);
    List<Select.Source> sources = new ArrayList<>();
    List<Expr> where = new ArrayList<>();
    Map<Expr, Expr> meanings = new HashMap<>();
    for (Select.Source source : select.from()) {
      String id = use + source.alias();
      Optional<Select> inner = Optional.empty();
      // A WITH query's text would move to where its tables' names may mean other things.
      if (inputs.get(id) instanceof Input.Other other
          && other.block() != null
          && isMergeable(other.block())
          && !(namesClash && source.relation() instanceof Relation.Named)) {
        if (++merges > MOST_MERGES) {
          throw tooLarge();
        }
        inner =
            Optional.of(flatten(other.block(), id))
                .filter(query -> !source.left() || isPlain(query));
        inner.ifPresent(query -> define(id, other.columns(), query, meanings));
      }
      if (inner.isEmpty()) {
        sources.add(new Select.Source(source.relation(), id, source.left(), source.on()));
      } else if (source.left()) {
        Select.Source table = inner.get().from().get(0);
        sources.add(
            new Select.Source(
                table.relation(),
                table.alias(),
                true,
                Stream.concat(source.on().stream(), inner.get().where().stream()).toList()));
      } else {
        sources.addAll(inner.get().from());
        where.addAll(inner.get().where());
      }
    }
    where.addAll(select.where());
    sources.sort(Comparator.comparing(Select.Source::left));
    Select merged = substitute(select.withFrom(sources, where), meanings);
    return merged.withFrom(
        merged.from(),
        merged.where().stream().flatMap(condition -> withKeysOutside(condition).stream()).toList());
  }

  /** A join's keys are found where each branch of an OR repeats them. */
  private static List<Expr> withKeysOutside(Expr condition) {
    if (!condition.is(Operator.OR)) {
      return List.of(condition);
    }
    List<Expr> keys =
        condition.arg(0).conjuncts().stream()
            .filter(
                key ->
                    key.is(Operator.EQUAL)
                        && key.args().stream().allMatch(Expr.Column.class::isInstance)
                        && condition.args().stream()
                            .allMatch(branch -> branch.conjuncts().contains(key)))
            .distinct()
            .toList();
    List<List<Expr>> rests =
        condition.args().stream()
            .map(
                branch -> branch.conjuncts().stream().filter(part -> !keys.contains(part)).toList())
            .toList();
    return keys.isEmpty() || rests.contains(List.<Expr>of())
        ? List.of(condition)
        : Stream.concat(
                keys.stream(),
                Stream.of(
                    Exprs.op(
                        Operator.OR,
                        rests.stream().map(rest -> Exprs.op(Operator.AND, rest)).toList())))
            .toList();
  }

  private boolean isMergeable(Block block) {
    Boolean known = mergeable.get(block.span());
    if (known == null) {
      Select select = block.select();
      known =
          !select.aggregates()
              && !select.distinct()
              && select.qualify() == null
              && block.declines().isEmpty()
              && select.expressions().stream()
                  .allMatch(
                      expr ->
                          (expr instanceof Expr.Unread unread
                                  && unread.decline().cause() == Cause.UNNAMED_COLUMN)
                              || (!expr.contains(Expr.Window.class)
                                  && Determinism.fault(star, expr).isEmpty()))
              && block.inputs().values().stream()
                  .anyMatch(
                      input ->
                          !(input instanceof Input.Other other)
                              || (other.block() != null && isMergeable(other.block())));
      mergeable.put(block.span(), known);
    }
    return known;
  }

  /**
   * On the right of a left join, anything but a column would not turn NULL where no row matches.
   */
  private static boolean isPlain(Select query) {
    return query.from().size() == 1
        && query.values().stream().allMatch(Expr.Column.class::isInstance);
  }

  private void define(String id, List<String> names, Select query, Map<Expr, Expr> meanings) {
    for (int i = 0; i < names.size(); i++) {
      meanings.merge(
          key(id, names.get(i)),
          typed(query.values().get(i)),
          (first, second) ->
              first.equals(second) ? first : unread("two columns of its subquery have one name"));
    }
  }

  private static Expr key(String relation, String name) {
    return new Expr.Column(relation, name, SqlTypes.UNKNOWN);
  }

  /** A constant adapts to its place, and a column of constants does not. */
  private Expr typed(Expr value) {
    if (value.equals(Exprs.NULL) || value instanceof Expr.Parameter) {
      return unread("a column of its subquery has no type");
    }
    SqlType type = value.text().isPresent() ? SqlTypes.TEXT : star.typing().typeOf(value);
    return value.text().isPresent() || (value.number().isPresent() && type.is(TypeFamily.INTEGER))
        ? value.cast(type)
        : value;
  }

  private static Expr unread(String reason) {
    return new Expr.Unread(new Decline(Cause.TYPE, reason, null), List.of());
  }

  private static Select substitute(Select select, Map<Expr, Expr> meanings) {
    if (meanings.isEmpty()) {
      return select;
    }
    UnaryOperator<Expr> meaning =
        expr ->
            expr.replace(
                Expr.Column.class,
                column -> meanings.getOrDefault(key(column.relation(), column.name()), column));
    int[] nodes = {0};
    Select merged = select.map(meaning);
    if (merged.expressions().stream()
        .anyMatch(expr -> expr.any(part -> ++nodes[0] > MOST_NODES) || depth(expr) > MOST_DEPTH)) {
      throw tooLarge();
    }
    if (select.hasGroupingSets()
        && !Exprs.map(select.keys(), meaning).equals(select.keys())
        && !GroupingSets.areApart(Exprs.map(select.keys(), meaning))) {
      throw new Declined(
          Cause.GROUPING,
          "two keys of its grouping sets stand for one value, or one for a part of another");
    }
    return merged.withFrom(
        merged.from(),
        merged.where().stream().flatMap(condition -> condition.conjuncts().stream()).toList());
  }

  private static int depth(Expr expr) {
    return 1 + expr.args().stream().mapToInt(Merging::depth).max().orElse(0);
  }

  private static Declined tooLarge() {
    return new Declined(Cause.TOO_LARGE, "its subqueries stand for too much");
  }
}
