package dev.viewsmith.sql.query;

import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rewrites queries onto the smallest view that can answer them. When in doubt, it declines. */
public record Rewriter(ViewSet views, Dialect dialect) {
  /** A query over one view. */
  public record Rewritten(ViewSet.Built view, String sql) {}

  /**
   * Rewrites a query, or declines it.
   *
   * @param engineNames gives the names of a statement's columns, where the engine can be asked
   */
  public Rewritten rewrite(String sql, Function<String, Optional<List<String>>> engineNames) {
    try {
      Select query = SelectReader.read(views.star(), sql);
      Map.Entry<ViewSet.Built, Matching> found = smallest(query);
      if (query.caveat() != null) {
        throw new Declined(query.caveat());
      }
      if (found.getValue().assumedZone()) {
        throw new Declined(
            "it cuts an instant by the session's time zone, which may not be the cube's. Add AT"
                + " TIME ZONE with the cube's zone");
      }
      List<String> names =
          engineNames.apply(sql).orElseGet(() -> ColumnNames.of(query, sql, dialect));
      if (names.size() != query.items().size()) {
        throw new Declined("its tables have other columns than the plan says");
      }
      return new Rewritten(found.getKey(), write(query, names, found.getKey(), found.getValue()));
    } catch (StackOverflowError e) {
      throw new Declined("it is nested too deeply");
    }
  }

  /** Returns the smallest view that can answer a query, with the query's matching to it. */
  public Map.Entry<ViewSet.Built, Matching> smallest(Select query) {
    for (ViewSet.Built view :
        views.views().stream()
            .sorted(
                Comparator.comparingLong(ViewSet.Built::rows).thenComparing(ViewSet.Built::levels))
            .toList()) {
      try {
        Matching matching = match(query, part -> view.column(part).isPresent());
        if (view.levels().answers(matching.view())) {
          return Map.entry(view, matching);
        }
      } catch (Declined e) {
        // Another view may store what this one lacks. If none does, the reason is found below.
      }
    }
    Matching best =
        match(
            query, part -> views.views().stream().anyMatch(view -> view.column(part).isPresent()));
    throw new Declined(
        "no view of the plan has ("
            + views.star().cube().levels().label(best.view())
            + ")"
            + (views.views().stream().anyMatch(view -> view.levels().answers(best.view()))
                ? " with the aggregates that it needs"
                : ". Raise the budget, or pin that view"));
  }

  private Matching match(Select query, Predicate<Expr> stored) {
    return new Matching(views.star(), views.lossy(), dialect, stored, query);
  }

  private String write(Select query, List<String> names, ViewSet.Built view, Matching matching) {
    Select inner = query.inner();
    if (inner != null) {
      List<String> positions =
          IntStream.range(0, inner.items().size()).mapToObj(i -> "c" + i).toList();
      return write(
          query,
          names,
          "(" + write(inner, positions, view, matching) + ") AS " + dialect.name("q"),
          column -> Expr.column("q", "c" + column.name()));
    }
    List<String> levels = ViewSet.levelColumns(views.star().cube().levels());
    return write(
        matching.translated(),
        names,
        dialect.name(view.name()) + " AS " + dialect.name("v"),
        column -> {
          int position = Integer.parseInt(column.name());
          return Expr.column(
              "v",
              column.qualifier().equals(Matching.LEVEL)
                  ? levels.get(position)
                  : view.column(matching.stored().get(position)).orElseThrow());
        });
  }

  private String write(Select query, List<String> names, String from, UnaryOperator<Expr> column) {
    Function<Expr, String> sql = expr -> expr.mapColumns(column).sql(dialect);
    List<Expr> items = query.items().stream().map(Select.Item::expr).toList();
    // A constant can be a key only by its position, where a number of its own would be taken for
    // one.
    Function<Expr, String> key =
        expr -> {
          if (items.contains(expr)) {
            return String.valueOf(items.indexOf(expr) + 1);
          }
          if (!expr.contains(Expr.Kind.COLUMN)
              && !Select.isGroupingSet(expr)
              && !expr.contains(Expr.Kind.AGGREGATE)) {
            throw new Declined("it groups or sorts by a constant");
          }
          return sql.apply(expr);
        };
    if (query.groups().stream().anyMatch(Select::isGroupingSet)
        && query.keys().stream().anyMatch(each -> !each.contains(Expr.Kind.COLUMN))) {
      throw new Declined("it has a constant among its grouping sets");
    }
    return IntStream.range(0, items.size())
            .mapToObj(i -> sql.apply(items.get(i)) + " AS " + dialect.name(names.get(i)))
            .collect(
                Collectors.joining(
                    ", ", query.distinct() ? "SELECT DISTINCT " : "SELECT ", " FROM " + from))
        + query.where().stream()
            .reduce((a, b) -> a.op("AND", b))
            .map(condition -> " WHERE " + sql.apply(condition))
            .orElse("")
        + (!query.grouped()
            ? ""
            : query.groups().isEmpty()
                ? " GROUP BY ()"
                : query.groups().stream()
                    .map(
                        expr -> expr.contains(Expr.Kind.COLUMN) ? sql.apply(expr) : key.apply(expr))
                    .collect(Collectors.joining(", ", " GROUP BY ", "")))
        + (query.having() == null ? "" : " HAVING " + sql.apply(query.having()))
        + (query.order().isEmpty()
            ? ""
            : query.order().stream()
                .map(sort -> key.apply(sort.key()) + sort.direction())
                .collect(Collectors.joining(", ", " ORDER BY ", "")))
        + query.tail();
  }
}
