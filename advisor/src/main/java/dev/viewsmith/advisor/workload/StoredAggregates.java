package dev.viewsmith.advisor.workload;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import dev.viewsmith.sql.write.StarSql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The aggregates that views store. A view stores those of every query that it answers, so its
 * parent does too.
 */
public record StoredAggregates(Map<ViewSet.Stored, List<View>> wanted) {
  /**
   * A stored aggregate as SQL, which any engine's star can read, with the least views that have it.
   */
  public record Column(String name, String sql, List<View> storedFrom) {}

  /**
   * Names each aggregate's column after its measure, or after what it computes.
   *
   * @param built the names that some have in views that exist, and so in all views
   */
  static StoredAggregates named(
      Star star, Map<Expr.Aggregate, List<View>> wanted, Map<Expr.Aggregate, String> built) {
    Names names =
        new Names(
            Stream.concat(
                    ViewSet.levelColumns(star.cube().levels()).stream(), built.values().stream())
                .toList());
    Map<ViewSet.Stored, List<View>> columns = new LinkedHashMap<>();
    wanted.forEach(
        (aggregate, views) ->
            columns.put(
                new ViewSet.Stored(
                    built.containsKey(aggregate)
                        ? built.get(aggregate)
                        : star.measures().entrySet().stream()
                            .filter(measure -> measure.getValue().equals(aggregate))
                            .findFirst()
                            .map(measure -> names.unique(measure.getKey()))
                            .orElseGet(
                                () ->
                                    names.plain(
                                        aggregate.equals(Exprs.COUNT_ROWS)
                                            ? "row count"
                                            : SqlWriter.describe(aggregate))),
                    aggregate),
                views));
    return new StoredAggregates(columns);
  }

  /** Reads an aggregate that stands in a plan. */
  public static Expr.Aggregate aggregate(Star star, String sql) {
    if (star.expression(sql) instanceof Expr.Aggregate aggregate
        && AggregateFunctions.of(aggregate).isPresent()) {
      return aggregate;
    }
    throw new InputException(
        "The plan is damaged: views cannot store " + sql + ". Run advise again.");
  }

  public static StoredAggregates read(Star star, List<Column> aggregates) {
    Map<ViewSet.Stored, List<View>> columns = new LinkedHashMap<>();
    aggregates.forEach(
        each ->
            columns.put(
                new ViewSet.Stored(each.name(), aggregate(star, each.sql())), each.storedFrom()));
    return new StoredAggregates(columns);
  }

  public List<Column> describe(Star star) {
    return wanted.entrySet().stream()
        .map(
            column ->
                new Column(
                    column.getKey().name(),
                    new StarSql(star).write(column.getKey().aggregate()),
                    List.copyOf(column.getValue())))
        .toList();
  }

  public List<Expr.Aggregate> aggregates() {
    return wanted.keySet().stream().map(ViewSet.Stored::aggregate).toList();
  }

  public List<ViewSet.Stored> of(View view) {
    return wanted.entrySet().stream()
        .filter(column -> column.getValue().stream().anyMatch(view::answers))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Returns the columns of some names, in that order. */
  public List<ViewSet.Stored> called(List<String> names) {
    return names.stream()
        .map(
            name ->
                wanted.keySet().stream()
                    .filter(column -> column.name().equals(name))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new InputException(
                                "The plan is damaged: it does not say what "
                                    + name
                                    + " stores. Run advise again.")))
        .toList();
  }
}
