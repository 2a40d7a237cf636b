package dev.viewsmith.advisor.workload;

import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Refusals;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.StarSql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Asks the engine that holds the facts about expressions that a plan will rest on. */
public record Probe(Database database) {
  /**
   * Returns the star with the engine's own types for those of some values whose types no rule
   * gives.
   */
  public Star withTypes(Star star, List<Expr> values) {
    Optional<Catalogs> engine = database.catalogs();
    List<Expr> unknown =
        values.stream()
            .distinct()
            .filter(
                value ->
                    !star.typing().typeOf(value).isKnown()
                        && value.contains(Expr.Column.class)
                        && star.typing().volatility(value) == Volatility.IMMUTABLE)
            .toList();
    if (engine.isEmpty() || unknown.isEmpty()) {
      return star;
    }
    StarSql sql = new StarSql(star);
    Map<String, ExactType> types = new HashMap<>();
    Refusals.among(
        unknown,
        some -> {
          List<ExactType> found =
              star.dialect().types(sql.groupBy(some, 0), some.size(), engine.get());
          IntStream.range(0, some.size())
              .forEach(i -> types.put(sql.write(some.get(i)), found.get(i)));
        });
    return star.withNotes(star.notes().withTypes(types));
  }

  /**
   * Returns the engine's message for each aggregate that it cannot compute over all the facts. A
   * view does that, also for the facts that a query's filter keeps from overflowing.
   */
  Map<Expr.Aggregate, String> failures(Star star, List<Expr.Aggregate> aggregates) {
    StarSql sql = new StarSql(star.in(database.dialect()));
    Predicate<Expr.Aggregate> cannotFail =
        aggregate ->
            AggregateFunctions.value(aggregate) instanceof Expr.Column column
                && (!column.type().family().isNumber()
                    || aggregate.name().equals("count")
                    || (!column.type().is(TypeFamily.FLOAT)
                        && column.type().width().orElse(0) <= Long.BYTES));
    Map<Expr.Aggregate, String> failures = new HashMap<>();
    aggregates.stream()
        .collect(Collectors.partitioningBy(cannotFail))
        .forEach(
            (safe, group) ->
                failures.putAll(
                    Refusals.among(
                        group,
                        some ->
                            database.query(
                                sql.select(
                                        some.stream()
                                            .map(
                                                aggregate ->
                                                    AggregateFunctions.fromFacts(
                                                        aggregate, sql.star().typing()))
                                            .toList(),
                                        Optional.empty())
                                    + (safe ? " LIMIT 0" : "")))));
    return failures;
  }
}
