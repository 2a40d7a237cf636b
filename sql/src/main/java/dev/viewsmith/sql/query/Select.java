package dev.viewsmith.sql.query;

import dev.viewsmith.sql.Expr;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate query over the star, with its wrappers unwrapped and its names resolved.
 *
 * @param matched the joins that must find a row, because the query makes them inner joins
 * @param groups each a key, or a ROLLUP, CUBE or GROUPING SETS of keys
 * @param tail the LIMIT and OFFSET, as SQL
 * @param inner the query that this one reads in place of the star, if it only dresses up a result
 * @param caveat why it can guide a plan but must not be rewritten, if that is so
 */
public record Select(
    boolean distinct,
    List<Item> items,
    Set<String> matched,
    List<Expr> where,
    boolean grouped,
    List<Expr> groups,
    @Nullable Expr having,
    List<Sort> order,
    String tail,
    @Nullable Select inner,
    @Nullable String caveat) {
  /** The table name of columns that are an inner query's items. Their names are positions. */
  static final String INNER = "#inner";

  /** A column of the result, with the name that the query gives it, if it gives one. */
  public record Item(Expr expr, @Nullable String alias) {}

  /** A sort key, and what follows it. */
  public record Sort(Expr key, String direction) {}

  /** Returns whether it returns groups, and not the rows that it reads. */
  boolean aggregates() {
    return grouped
        || having != null
        || Stream.concat(items.stream().map(Item::expr), order.stream().map(Sort::key))
            .anyMatch(expr -> expr.contains(Expr.Kind.AGGREGATE));
  }

  /** Returns the query that reads the star. */
  Select innermost() {
    return inner == null ? this : inner.innermost();
  }

  static boolean isGroupingSet(Expr expr) {
    return expr.kind() == Expr.Kind.FORM
        && expr.name().matches("(ROLLUP |CUBE |GROUPING SETS )?\\(.*");
  }

  /** Returns every expression that the query groups by. */
  List<Expr> keys() {
    return groups.stream().flatMap(Select::keys).distinct().toList();
  }

  private static Stream<Expr> keys(Expr group) {
    return isGroupingSet(group) ? group.args().stream().flatMap(Select::keys) : Stream.of(group);
  }
}
