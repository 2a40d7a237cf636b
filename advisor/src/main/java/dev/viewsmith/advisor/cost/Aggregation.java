package dev.viewsmith.advisor.cost;

import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a SELECT does with the rows that pass its filters, on the facts and on a view alike.
 *
 * @param perRow the work for each such row
 * @param groups the most groups that it can make
 * @param columns the keys and the aggregates of each
 */
record Aggregation(Work perRow, double groups, int columns) {
  /** Hash tables of more rows than this miss the cache on most look-ups. */
  private static final double CACHED_ROWS = 200_000;

  /** An aggregate that keeps all its values, as a median does, costs as much as this many sums. */
  private static final int HOLISTIC = 12;

  static Aggregation of(Select select, Selectivity selectivity, Typing typing) {
    List<Expr.Aggregate> aggregates = Exprs.find(select.results(), Expr.Aggregate.class);
    List<Expr> keys =
        Stream.concat(
                (select.distinct() && !select.aggregates() ? select.values() : select.keys())
                    .stream(),
                aggregates.stream()
                    .filter(Expr.Aggregate::distinct)
                    .flatMap(aggregate -> aggregate.values().stream()))
            .filter(key -> key.contains(Expr.Column.class))
            .distinct()
            .toList();
    double sets = select.hasGroupingSets() ? select.keys().size() + 1 : 1;
    Work work =
        new Work()
            .add(Step.KEY, sets * keys.size())
            .add(
                Step.TEXT_KEY,
                sets
                    * (double)
                        keys.stream().filter(key -> typing.typeOf(key).is(TypeFamily.TEXT)).count())
            .add(
                Step.CALL,
                Stream.concat(keys.stream(), aggregates.stream())
                    .mapToDouble(Aggregation::calls)
                    .sum());
    aggregates.forEach(
        aggregate ->
            work.add(
                Step.VALUE,
                sets
                    * (aggregate.values().isEmpty()
                        ? 0.25
                        : AggregateFunctions.of(aggregate).isEmpty()
                            ? HOLISTIC
                            : Set.of("count", "sum", "min", "max").contains(aggregate.name())
                                ? 1
                                : 2)));
    if (!select.aggregates() && !select.distinct()) {
      return new Aggregation(
          work.add(Step.VALUE, select.items().size() + select.order().size()), 0, 0);
    }
    return new Aggregation(
        work, groups(keys, select.where(), selectivity), keys.size() + aggregates.size());
  }

  /**
   * Returns the functions that an expression calls for each row. Arithmetic counts as a quarter of
   * one.
   */
  static double calls(Expr expr) {
    boolean called =
        expr instanceof Expr.Call
            || expr instanceof Expr.Case
            || expr instanceof Expr.Extract
            || expr.is(Operator.AT_TIME_ZONE)
            || (expr instanceof Expr.Operation test
                && test.operator().group() == Operator.Group.TEST);
    boolean computed =
        expr instanceof Expr.Cast
            || (expr instanceof Expr.Operation operation
                && operation.operator().group().compareTo(Operator.Group.ARITHMETIC) >= 0);
    return !expr.contains(Expr.Column.class)
        ? 0
        : (called ? 1 : computed ? 0.25 : 0)
            + expr.args().stream().mapToDouble(Aggregation::calls).sum();
  }

  /**
   * Filters on a key's table thin its values out. Keys of one table are seldom independent, so each
   * counts less than the one before.
   */
  private static double groups(List<Expr> keys, List<Expr> where, Selectivity selectivity) {
    Map<String, List<Expr>> byTable =
        keys.stream()
            .collect(
                Collectors.groupingBy(
                    key -> key.columns().get(0).relation(), TreeMap::new, Collectors.toList()));
    double groups = 1;
    for (List<Expr> some : byTable.values()) {
      double[] counts =
          some.stream()
              .mapToDouble(
                  key ->
                      Math.max(
                          1,
                          selectivity.distinct(key)
                              * selectivity.share(
                                  where.stream()
                                      .filter(
                                          condition ->
                                              key.columns().containsAll(condition.columns()))
                                      .toList())))
              .sorted()
              .toArray();
      for (int i = 0; i < counts.length; i++) {
        groups *= Math.pow(counts[counts.length - 1 - i], i < 2 ? 1 : 0.5);
      }
    }
    return Math.min(groups, 1e15);
  }

  /** Returns the share of look-ups that miss the cache in a hash table of so many rows. */
  static double farShare(double rows) {
    return rows / (rows + CACHED_ROWS);
  }

  /** Returns the work on so many rows, of which the query waits for a part. */
  Work on(double rows, double awaited) {
    double made = Math.min(groups, rows);
    return new Work()
        .add(Step.GROUPING, groups > 1 ? 1 : 0)
        .add(perRow, awaited * rows)
        .add(Step.FAR_GROUP, awaited * rows * farShare(made))
        .add(Step.GROUP, made * columns);
  }
}
