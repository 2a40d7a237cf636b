package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Computes what a SELECT returns for each group: its keys, its aggregates, and expressions of
 * those.
 */
final class GroupValues {
  private final Star star;
  private final Slots slots;
  private final AggregateValues aggregates;
  private final Map<Expr, Expr> keys = new HashMap<>();

  GroupValues(Star star, Slots slots, AggregateValues aggregates) {
    this.star = star;
    this.slots = slots;
    this.aggregates = aggregates;
  }

  /** Returns a SELECT with its results and its keys over slots. */
  Select translate(Select given) {
    Select select = withDependents(given);
    // SELECT DISTINCT is a grouping by all that it returns.
    List<Expr> grouped = select.aggregates() ? select.keys() : select.values();
    grouped.forEach(
        key -> keys.put(key, select.hasGroupingSets() ? slots.whole(key) : slots.row(key)));
    if (!select.aggregates() && select.qualify() != null) {
      throw new Declined(Cause.SINGLE_ROWS, "it ranks single rows, which views do not hold");
    }
    if (select.hasGroupingSets()
        && grouped.stream().anyMatch(key -> !key.contains(Expr.Column.class))) {
      throw new Declined(Cause.GROUPING, "it has a constant among its grouping sets");
    }
    Select translated =
        select
            .mapResults(expr -> group(expr, select.aggregates()))
            .mapKeys(key -> requireNonNull(keys.get(key)));
    if (select.aggregates() && !translated.aggregates()) {
      throw new Declined(Cause.AGGREGATE, "it aggregates only where viewsmith does not look");
    }
    return translated;
  }

  /**
   * Grouping by a table's key lets a query return that table's other columns, and a view has no
   * such keys.
   */
  private Select withDependents(Select select) {
    List<Expr> grouped = select.keys();
    List<String> determined =
        star.links().stream()
            .filter(
                link ->
                    link.conditions().isEmpty()
                        && link.keys().stream().allMatch(key -> grouped.contains(key.arg(1))))
            .map(Link::name)
            .toList();
    Set<Expr> dependents = new LinkedHashSet<>();
    select.results().forEach(expr -> findUngrouped(expr, grouped, dependents));
    dependents.removeIf(
        column ->
            !determined.contains(((Expr.Column) column).relation())
                || ((Expr.Column) column).type().is(TypeFamily.OTHER));
    return select.hasGroupingSets()
        ? select
        : select.withGroups(Stream.concat(select.groups().stream(), dependents.stream()).toList());
  }

  private static void findUngrouped(Expr expr, List<Expr> grouped, Set<Expr> found) {
    if (expr instanceof Expr.Column && !grouped.contains(expr)) {
      found.add(expr);
    } else if (!(expr instanceof Expr.Aggregate) && !grouped.contains(expr)) {
      expr.args().forEach(arg -> findUngrouped(arg, grouped, found));
    }
  }

  private Expr group(Expr expr, boolean grouped) {
    Expr key = keys.get(expr);
    if (key != null) {
      return key;
    }
    if ((expr instanceof Expr.Column column && StarBlock.isOfStar(column))
        || (!grouped && expr instanceof Expr.Window)) {
      throw new Declined(
          Cause.GROUPING, "it uses " + SqlWriter.describe(expr) + " without grouping by it", expr);
    }
    if (expr.is(Operator.DIVIDE)) {
      checkDivision(expr);
    }
    return expr instanceof Expr.Aggregate aggregate
        ? aggregates.of(aggregate)
        : expr.map(arg -> group(arg, grouped));
  }

  /**
   * A file does not say how wide a copy of its integers is, and that decides whether their sum
   * divides as an integer.
   */
  private void checkDivision(Expr division) {
    if (star.isHome() || !star.dialect().has(Dialect.Habit.WHOLE_DIVISION)) {
      return;
    }
    Predicate<Expr> isWholeSum =
        expr ->
            expr instanceof Expr.Aggregate sum
                && sum.name().equals("sum")
                && sum.contains(Expr.Column.class)
                && star.typing().typeOf(sum.arg(0)).is(TypeFamily.INTEGER);
    UnaryOperator<Expr> narrowed =
        expr ->
            expr.replace(
                Expr.Aggregate.class,
                sum -> isWholeSum.test(sum) ? Exprs.ONE.cast(SqlTypes.BIGINT) : sum);
    SqlType type = star.typing().typeOf(narrowed.apply(division));
    if (division.any(isWholeSum) && !type.is(TypeFamily.DECIMAL) && !type.is(TypeFamily.FLOAT)) {
      throw new Declined(
          Cause.TYPE,
          "how "
              + star.dialect()
              + " divides this sum depends on a column's type there, which the plan does not know",
          division);
    }
  }
}
