package dev.viewsmith.sql.function;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The aggregates that views can answer. All of them skip NULL. */
public final class AggregateFunctions {
  private static final Map<String, AggregateFunction> BY_NAME =
      Stream.of(
              new Count(),
              new Sum(),
              new Average(),
              Extreme.MIN,
              Extreme.MAX,
              Extreme.BOOL_AND,
              Extreme.BOOL_OR,
              Variance.VAR_POP,
              Variance.VAR_SAMP,
              Variance.STDDEV_POP,
              Variance.STDDEV_SAMP)
          .flatMap(
              function ->
                  function.names().stream()
                      .map(name -> Map.<String, AggregateFunction>entry(name, function)))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private AggregateFunctions() {}

  public static Optional<AggregateFunction> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  /**
   * Returns the function of an aggregate that can be put together from the aggregates of parts of
   * its rows.
   */
  public static Optional<AggregateFunction> of(Expr.Aggregate aggregate) {
    return named(aggregate.name())
        .filter(
            function ->
                (aggregate.values().size() == 1 || aggregate.equals(Exprs.COUNT_ROWS))
                    && aggregate.filter() == null
                    && (!aggregate.distinct() || function.ignoresRepeats()));
  }

  /** Returns what an aggregate is computed over. For {@code count(*)} that is a constant. */
  public static Expr value(Expr.Aggregate aggregate) {
    return aggregate.values().isEmpty() ? Exprs.ONE : aggregate.values().get(0);
  }

  /** Returns a stored part over some rows of a view that has it and its companions. */
  public static Expr merge(Expr.Aggregate stored, Function<Expr.Aggregate, Expr> part, Sums sums) {
    return of(stored).orElseThrow().merge(value(stored), part, sums);
  }

  /** Returns the SQL that computes a stored part from the facts. */
  public static Expr.Aggregate fromFacts(Expr.Aggregate stored, Sums sums) {
    return stored.name().equals("sum") ? sums.storedSum(value(stored)) : stored;
  }

  static Expr sum(Expr value) {
    return Exprs.aggregate("sum", value);
  }

  static Expr nullIfZero(Expr value) {
    return Exprs.call("nullif", value, Exprs.ZERO);
  }
}
