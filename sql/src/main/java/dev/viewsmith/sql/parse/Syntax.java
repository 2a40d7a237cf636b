package dev.viewsmith.sql.parse;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement as it was written, with positions. Its expressions hold {@link Expr.Name}s, and its
 * subqueries by their spans.
 *
 * @param subqueries the query of each {@link Expr.Subquery}, by that span
 * @param parameters every parameter by its place, in the order of the text
 */
public record Syntax(
    String text, Query query, Map<Span, Query> subqueries, Map<Span, Expr.Parameter> parameters) {

  /**
   * A whole query, without the parentheses around it.
   *
   * @param order an ORDER BY that follows a set operation or parentheses; a plain SELECT has its
   *     own
   * @param limit the place of LIMIT, OFFSET and FETCH, if it has any
   */
  public record Query(
      Span span,
      boolean recursive,
      List<With> with,
      Body body,
      List<Sort> order,
      @Nullable Span limit)
      implements Body {}

  /** A query that WITH names, with the names of its columns if they are given. */
  public record With(Identifier name, List<Identifier> columns, Query query) {}

  /** What a query consists of. A {@link Query} as a body was in parentheses. */
  public sealed interface Body permits Query, Core, Combined, Values {}

  /** The operands of UNION, INTERSECT and EXCEPT, in order. */
  public record Combined(List<Body> operands, boolean byName) implements Body {}

  /** A VALUES list. */
  public record Values(List<List<Expr>> rows) implements Body {}

  /**
   * One SELECT, from that word to the end of its own ORDER BY.
   *
   * @param groups each a key, an ordinal or an {@link Expr.Grouping}; empty without GROUP BY
   * @param unread each clause or modifier that was read but has no field here, such as DISTINCT ON
   *     or FOR UPDATE, with the expressions in it
   */
  public record Core(
      Span span,
      boolean distinct,
      List<Item> items,
      List<From> from,
      @Nullable Expr where,
      List<Expr> groups,
      boolean groupByAll,
      @Nullable Expr having,
      @Nullable Expr qualify,
      List<Sort> order,
      boolean orderByAll,
      List<Expr.Unread> unread)
      implements Body {}

  /** An entry of a select list. */
  public sealed interface Item permits Value, All {}

  /** An expression, whose span takes in its parentheses but not its alias. */
  public record Value(Expr value, @Nullable Identifier alias, Span span) implements Item {}

  /** {@code *} or {@code table.*}. It is {@code changed} by EXCLUDE, EXCEPT, REPLACE or RENAME. */
  public record All(List<Identifier> table, boolean changed, Span span) implements Item {}

  /** An alias, with the names that it gives the columns. */
  public record Alias(Identifier name, List<Identifier> columns) {}

  /** An entry of a FROM list. Parentheses around joins leave no trace but the tree's shape. */
  public sealed interface From permits TableName, Derived, Joined, Other {}

  /** A table, view or WITH query. */
  public record TableName(List<Identifier> name, @Nullable Alias alias, Span span)
      implements From {}

  /** A query in parentheses. */
  public record Derived(Query query, boolean lateral, @Nullable Alias alias) implements From {}

  /**
   * The kinds of join. OTHER is any that is none of the rest: SEMI, ANTI, ASOF, NATURAL and so on.
   */
  public enum JoinKind {
    INNER,
    LEFT,
    RIGHT,
    FULL,
    OTHER
  }

  /** A join. A cross join is an inner one with no condition. The span is that of its keywords. */
  public record Joined(
      From left, JoinKind kind, From right, @Nullable Expr on, List<Identifier> using, Span span)
      implements From {}

  /**
   * Anything else: a table function, a sampled, pivoted or ONLY table, a LATERAL VIEW, or joins
   * under an alias. Its columns are not known.
   *
   * @param unread what it is, with the expressions in it
   * @param inside the tables and queries that it reads
   */
  public record Other(Expr.Unread unread, List<From> inside, @Nullable Alias alias)
      implements From {}
}
