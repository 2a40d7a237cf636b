package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Levels;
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

/**
 * The aggregates that views store. A view stores those of every query that it answers, so its
 * parent does too.
 */
record Storage(Map<ViewSet.Stored, List<View>> wanted) {
  /** Names each aggregate's column after its measure, or after what it computes. */
  static Storage named(Star star, Map<Expr.Aggregate, List<View>> wanted) {
    Names names = new Names(ViewSet.levelColumns(star.cube().levels()));
    Map<ViewSet.Stored, List<View>> columns = new LinkedHashMap<>();
    wanted.forEach(
        (aggregate, views) ->
            columns.put(
                new ViewSet.Stored(
                    star.measures().entrySet().stream()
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
    return new Storage(columns);
  }

  /** Reads an aggregate that stands in a plan. */
  static Expr.Aggregate aggregate(Star star, String sql) {
    if (star.expression(sql) instanceof Expr.Aggregate aggregate
        && AggregateFunctions.of(aggregate).isPresent()) {
      return aggregate;
    }
    throw new InputException(
        "The plan is damaged: views cannot store " + sql + ". Run advise again.");
  }

  static Storage read(Star star, List<Plan.Aggregate> aggregates) {
    Map<ViewSet.Stored, List<View>> columns = new LinkedHashMap<>();
    aggregates.forEach(
        each ->
            columns.put(
                new ViewSet.Stored(each.name(), aggregate(star, each.sql())),
                each.storedFrom().stream().map(star.cube().levels()::view).toList()));
    return new Storage(columns);
  }

  List<Plan.Aggregate> describe(Star star) {
    Levels levels = star.cube().levels();
    return wanted.entrySet().stream()
        .map(
            column ->
                new Plan.Aggregate(
                    column.getKey().name(),
                    new StarSql(star).write(column.getKey().aggregate()),
                    column.getValue().stream().map(levels::names).toList()))
        .toList();
  }

  List<Expr.Aggregate> aggregates() {
    return wanted.keySet().stream().map(ViewSet.Stored::aggregate).toList();
  }

  List<ViewSet.Stored> of(View view) {
    return wanted.entrySet().stream()
        .filter(column -> column.getValue().stream().anyMatch(view::answers))
        .map(Map.Entry::getKey)
        .toList();
  }
}
