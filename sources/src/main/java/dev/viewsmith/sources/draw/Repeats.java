package dev.viewsmith.sources.draw;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The SELECTs of a log, gathered where they differ only in their constants. That shows which
 * conditions never change.
 */
final class Repeats<T> {
  /** Constants decide little more than the grain of a time, so a few stand for them all. */
  private static final int MOST_EXAMPLES = 12;

  /**
   * One SELECT, with its share of the calls.
   *
   * @param steady its conditions that are the same wherever the log filters alike
   */
  record Example<T>(T value, double weight, Set<Expr> steady) {}

  private static final class Group<T> {
    final Set<Expr> steady;
    final Map<List<Expr>, T> examples = new LinkedHashMap<>();
    double weight;

    Group(Set<Expr> steady) {
      this.steady = steady;
    }
  }

  private final Map<List<Object>, Set<Expr>> steady = new HashMap<>();
  private final Map<List<Object>, Group<T>> groups = new LinkedHashMap<>();

  /** Adds a SELECT, where {@code tables} tells it from one that reads others. */
  void add(T value, Select select, Object tables, double weight) {
    List<Object> filters = List.of(tables, Exprs.map(select.conditions(), Repeats::blank));
    Set<Expr> same = steady.computeIfAbsent(filters, unused -> new HashSet<>(select.conditions()));
    same.retainAll(Set.copyOf(select.conditions()));
    Group<T> group =
        groups.computeIfAbsent(
            List.of(filters, select.keys(), Exprs.map(select.results(), Repeats::unplaced)),
            unused -> new Group<>(same));
    group.weight += weight;
    if (group.examples.size() < MOST_EXAMPLES) {
      group.examples.putIfAbsent(Exprs.map(select.conditions(), Repeats::unplaced), value);
    }
  }

  List<Example<T>> examples() {
    return groups.values().stream()
        .flatMap(
            group ->
                group.examples.values().stream()
                    .map(
                        value ->
                            new Example<>(
                                value, group.weight / group.examples.size(), group.steady)))
        .toList();
  }

  private static Expr blank(Expr expr) {
    if (!expr.contains(Expr.Column.class)) {
      return Exprs.NULL;
    }
    Expr blanked = expr.map(Repeats::blank);
    return blanked instanceof Expr.Operation list
            && (list.is(Operator.IN) || list.is(Operator.NOT_IN))
        ? Exprs.op(list.operator(), list.args().stream().distinct().toList())
        : blanked;
  }

  /** A subquery is known by its place in the text, which a longer constant moves. */
  private static Expr unplaced(Expr expr) {
    return expr.replace(Expr.Subquery.class, subquery -> Exprs.NULL);
  }
}
