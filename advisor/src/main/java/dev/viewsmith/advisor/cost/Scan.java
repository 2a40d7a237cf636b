package dev.viewsmith.advisor.cost;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.rewrite.Flattened;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The work of one SELECT on its own tables: it reads the facts, or else the largest, and joins the
 * others to that.
 */
public final class Scan {
  /** A column store skips blocks by a column whose neighbouring values are at least this close. */
  private static final double SORTED = 0.9;

  /**
   * A row store's planner takes an index while a scattered row costs it less than this many that
   * are read in order.
   */
  static final double ROWS_PER_SEEK = 25;

  /** DuckDB takes an index for at most this many rows. */
  private static final int MOST_LOOKED_UP = 2048;

  /** The rows that a LIMIT is taken to ask for. */
  private static final int FIRST_ROWS = 100;

  private final Selectivity selectivity;
  private final Engine engine;
  private final Select select;
  private final Map<String, TableStatistics> tables = new LinkedHashMap<>();
  private final Aggregation aggregation;
  private final String driver;
  private final boolean limited;

  private Scan(Engine engine, Flattened query, Map<String, TableStatistics> statistics, Star star) {
    this.engine = engine;
    select = query.select();
    limited = query.limited();
    query
        .tables()
        .forEach(
            (alias, table) ->
                Optional.ofNullable(statistics.get(table.location()))
                    .ifPresent(known -> tables.put(alias, known)));
    selectivity =
        new Selectivity(
            column ->
                Optional.ofNullable(tables.get(column.relation()))
                    .map(table -> table.columns().get(column.name())));
    aggregation = Aggregation.of(select, selectivity, star.typing());
    driver =
        tables.keySet().stream()
            .max(
                Comparator.comparing(
                        (String alias) -> star.fact().equals(query.tables().get(alias)))
                    .thenComparingLong(alias -> table(alias).rows()))
            .orElse("");
  }

  /** Returns nothing where none of its tables has statistics, which go by the tables' locations. */
  public static Optional<Scan> of(
      Engine engine, Flattened query, Map<String, TableStatistics> statistics, Star star) {
    return Optional.of(new Scan(engine, query, statistics, star))
        .filter(scan -> !scan.tables.isEmpty());
  }

  private TableStatistics table(String alias) {
    return requireNonNull(tables.get(alias));
  }

  private List<Expr> conditionsOn(String alias) {
    return select.where().stream()
        .filter(
            condition ->
                !condition.columns().isEmpty()
                    && condition.columns().stream()
                        .allMatch(column -> column.relation().equals(alias)))
        .toList();
  }

  public Work work() {
    return work(column -> 1);
  }

  /** Returns the work for only the two ends of its range of time, each of about half a period. */
  Work ends(Grain grain) {
    return work(
        column ->
            column.type().family().isTime() || selectivity.span(column) > 1e6
                ? Math.min(1, Selectivity.seconds(grain) / Math.max(1, selectivity.span(column)))
                : 1);
  }

  /** Returns whether an index or its partitions let it read only a part of its table. */
  boolean seeks() {
    Work work = work();
    return work.count(Step.SEEK) > 0
        || (!engine.isColumnar() && read(column -> 1, new Work()) < (double) table(driver).rows());
  }

  /** Takes the most that a range on each column lets through. */
  private Work work(ToDoubleFunction<Expr.Column> window) {
    TableStatistics table = table(driver);
    Work work =
        new Work().add(Step.TABLE, select.from().size()).add(Step.JOIN, select.from().size() - 1);
    double rows =
        stopsEarly()
            ? Math.min(read(window, new Work()), FIRST_ROWS / selectivity.share(select.where()))
            : read(window, work);
    double awaited = engine.awaited(rows);
    work.add(Step.ROW, rows).add(Step.WIDTH, rows * width(driver));
    List<Expr> own = conditionsOn(driver);
    double passing =
        (double) table.rows()
            * selectivity.share(own)
            * bySubject().entrySet().stream()
                .mapToDouble(
                    each ->
                        narrowed(each.getKey(), each.getValue(), window)
                            / Math.max(1e-12, selectivity.share(each.getValue())))
                .reduce(1, (a, b) -> a * b);
    work.add(tests(own), rows);
    // Where it was read through a join's index, that join's filter has been applied.
    double early = Math.min(1, rows / Math.max(1, passing));
    rows = Math.min(rows, passing);
    for (String alias :
        tables.keySet().stream()
            .filter(alias -> !alias.equals(driver))
            .sorted(Comparator.comparingDouble(alias -> selectivity.share(conditionsOn(alias))))
            .toList()) {
      double share = selectivity.share(conditionsOn(alias));
      join(alias, rows, share, early < 1, work);
      rows *= Math.min(1, share / early);
      early = Math.min(1, early / share);
    }
    List<Expr> rest =
        select.where().stream()
            .filter(
                condition ->
                    condition.columns().stream().map(Expr.Column::relation).distinct().count() > 1
                        && !(condition.is(Operator.EQUAL)
                            && condition.args().stream().allMatch(Expr.Column.class::isInstance)))
            .toList();
    work.add(Step.PROBE, rows * (select.from().size() - tables.size())).add(tests(rest), rows);
    return work.perRowTimes(awaited)
        .add(aggregation.on(rows * selectivity.share(rest), awaited), 1);
  }

  /** Returns whether it wants only its first rows, in no order or in that of an index. */
  private boolean stopsEarly() {
    return limited
        && !select.aggregates()
        && !select.distinct()
        && select.results().stream().noneMatch(result -> result.contains(Expr.Window.class))
        && select.order().stream()
            .limit(1)
            .map(Sort::key)
            .map(
                key ->
                    key.number()
                        .filter(
                            place ->
                                place.intValue() >= 1 && place.intValue() <= select.items().size())
                        .map(place -> select.values().get(place.intValue() - 1))
                        .orElse(key))
            .allMatch(
                key ->
                    !engine.isColumnar()
                        && key instanceof Expr.Column column
                        && column.relation().equals(driver)
                        && table(driver).access().indexed().contains(column.name()));
  }

  /** A few rows are looked up in an index. Otherwise the smaller side makes a hash table. */
  private void join(String alias, double rows, double share, boolean readFirst, Work work) {
    double all = (double) table(alias).rows();
    if (!engine.isColumnar()
        && !readFirst
        && !table(alias).access().indexed().isEmpty()
        && 4 * rows * ROWS_PER_SEEK < all) {
      work.add(Step.SEEK, 2 * rows);
      return;
    }
    double built = Math.min(all * share, rows);
    double probes = Math.max(all * share, rows);
    work.add(Step.ROW, all)
        .add(Step.WIDTH, all * width(alias))
        .add(tests(conditionsOn(alias)), all)
        .add(Step.BUILD, built)
        .add(Step.PROBE, probes)
        .add(Step.FAR_PROBE, probes * Aggregation.farShare(built));
  }

  /**
   * Returns the least share of the facts that a filtered table reaches through an index on their
   * key.
   */
  private double reachedByIndex() {
    return select.where().stream()
        .filter(
            condition ->
                condition.is(Operator.EQUAL)
                    && condition.columns().size() == 2
                    && condition.columns().stream()
                        .anyMatch(
                            column ->
                                column.relation().equals(driver)
                                    && table(driver).access().indexed().contains(column.name())))
        .flatMap(key -> key.columns().stream())
        .filter(column -> !column.relation().equals(driver))
        .mapToDouble(column -> selectivity.share(conditionsOn(column.relation())))
        .min()
        .orElse(1);
  }

  /**
   * Returns the work for each row. A later condition sees about half the rows of the one before it.
   */
  static Work tests(List<Expr> conditions) {
    Work work = new Work();
    for (int i = 0; i < conditions.size(); i++) {
      double seen = Math.scalb(1.0, -i);
      work.add(
              Step.TEST,
              seen * (conditions.get(i).is(Operator.OR) ? conditions.get(i).args().size() : 1))
          .add(Step.CALL, seen * Aggregation.calls(conditions.get(i)));
    }
    return work;
  }

  private double width(String alias) {
    return engine.isColumnar()
        ? (double)
            Exprs.find(select.expressions(), Expr.Column.class).stream()
                .filter(column -> column.relation().equals(alias))
                .count()
        : table(alias).rowBytes();
  }

  private Map<Expr.Column, List<Expr>> bySubject() {
    Map<Expr.Column, List<Expr>> conditions = new LinkedHashMap<>();
    conditionsOn(driver)
        .forEach(
            condition ->
                Selectivity.subject(condition)
                    .filter(Expr.Column.class::isInstance)
                    .ifPresent(
                        column ->
                            conditions
                                .computeIfAbsent((Expr.Column) column, unused -> new ArrayList<>())
                                .add(condition)));
    return conditions;
  }

  private double narrowed(
      Expr.Column column, List<Expr> conditions, ToDoubleFunction<Expr.Column> window) {
    return Math.min(
        selectivity.share(conditions),
        Selectivity.points(conditions.get(0)) == 0 ? window.applyAsDouble(column) : 1);
  }

  /**
   * Returns the rows that it reads of its first table by the best way in, and adds that way's
   * seeks.
   */
  private double read(ToDoubleFunction<Expr.Column> window, Work work) {
    TableStatistics table = table(driver);
    double all = (double) table.rows();
    double joined = engine.isColumnar() ? all : all * reachedByIndex();
    double rows = joined * (1 + ROWS_PER_SEEK) < all ? joined : all;
    double seeks = rows < all ? joined : 0;
    for (Map.Entry<Expr.Column, List<Expr>> each : bySubject().entrySet()) {
      String name = each.getKey().name();
      double wanted = all * narrowed(each.getKey(), each.getValue(), window);
      double sorted =
          Optional.ofNullable(table.columns().get(name))
              .map(TableStatistics.Column::sorted)
              .orElse(0.0);
      double skipping =
          name.equals(table.access().partitionedBy())
              ? wanted + all / Math.max(1, table.access().partitions()) / 2
              : engine.isColumnar() && sorted >= SORTED ? wanted + engine.blockRows() : all;
      boolean indexed =
          table.access().indexed().contains(name)
              && (!engine.isColumnar()
                  || (wanted <= MOST_LOOKED_UP && Selectivity.points(each.getValue().get(0)) > 0));
      double scattered = wanted * (1 - sorted * sorted);
      if (skipping < rows + ROWS_PER_SEEK * seeks) {
        rows = skipping;
        seeks = 0;
      }
      if (indexed && wanted + ROWS_PER_SEEK * scattered < rows + ROWS_PER_SEEK * seeks) {
        rows = wanted;
        seeks = scattered + 1;
      }
    }
    work.add(Step.SEEK, seeks);
    return rows;
  }
}
