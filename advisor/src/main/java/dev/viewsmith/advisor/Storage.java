package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Names;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.ViewSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The aggregates that views store. A view stores those of every query that it answers, so its
 * parent does too.
 */
record Storage(Map<ViewSet.Stored, List<View>> wanted) {
  /** Names each aggregate's column after its measure, or after what it computes. */
  static Storage named(Star star, Map<Expr, List<View>> wanted) {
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
                                    aggregate.equals(Expr.COUNT_ROWS)
                                        ? "row count"
                                        : aggregate.toString())),
                    aggregate),
                views));
    return new Storage(columns);
  }

  static Storage read(Star star, List<Plan.Aggregate> aggregates) {
    Map<ViewSet.Stored, List<View>> columns = new LinkedHashMap<>();
    aggregates.forEach(
        each ->
            columns.put(
                new ViewSet.Stored(each.name(), star.expression(each.sql())),
                each.storedFrom().stream().map(star.cube().levels()::view).toList()));
    return new Storage(columns);
  }

  List<Plan.Aggregate> describe(Levels levels) {
    return wanted.entrySet().stream()
        .map(
            column ->
                new Plan.Aggregate(
                    column.getKey().name(),
                    column.getKey().aggregate().sql(Dialect.DUCKDB),
                    column.getValue().stream().map(levels::names).toList()))
        .toList();
  }

  List<Expr> aggregates() {
    return wanted.keySet().stream().map(ViewSet.Stored::aggregate).toList();
  }

  List<ViewSet.Stored> of(View view) {
    return wanted.entrySet().stream()
        .filter(column -> column.getValue().stream().anyMatch(view::answers))
        .map(Map.Entry::getKey)
        .toList();
  }
}
