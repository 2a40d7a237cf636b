package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sources.engine.TableStatistics;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.rewrite.Layout;
import dev.viewsmith.sql.rewrite.Match;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Foretells the time of SELECTs in an engine, from the statistics of their tables alone.
 *
 * @param tables by their locations
 */
public record Clock(Engine engine, Map<String, TableStatistics> tables) {
  /** A range that a view serves holds a whole period, so its ends are never all of its facts. */
  private static final double MOST_IN_ENDS = 0.8;

  /**
   * A table this small is read in no time, and is most likely a trial of a larger one, whose ends
   * would be short.
   */
  private static final int TRIAL_ROWS = 5000;

  /** Returns the columns whose statistics it needs for a log, by the locations of their tables. */
  public static Map<String, Set<String>> wanted(List<Star> stars, Stream<Reading.Read> reads) {
    Map<String, Set<String>> wanted = new TreeMap<>();
    BiConsumer<Table, Expr.Column> want =
        (table, column) ->
            wanted.computeIfAbsent(table.location(), unused -> new TreeSet<>()).add(column.name());
    for (Star star : stars) {
      star.tables().forEach(table -> wanted.putIfAbsent(table.location(), new TreeSet<>()));
      Exprs.find(star.levels(), Expr.Column.class)
          .forEach(column -> want.accept(star.table(column.relation()), column));
    }
    reads
        .flatMap(read -> Stream.ofNullable(read.scan()))
        .forEach(
            scan -> {
              scan.tables()
                  .values()
                  .forEach(table -> wanted.putIfAbsent(table.location(), new TreeSet<>()));
              Stream<Expr> filters =
                  scan.select().where().stream()
                      .filter(
                          condition ->
                              !condition.is(Operator.EQUAL)
                                  || Selectivity.subject(condition).isPresent());
              Exprs.find(
                      Stream.concat(filters, scan.select().keys().stream()).toList(),
                      Expr.Column.class)
                  .forEach(
                      column ->
                          Optional.ofNullable(scan.tables().get(column.relation()))
                              .ifPresent(table -> want.accept(table, column)));
            });
    return wanted;
  }

  Optional<Scan> scan(Star star, Reading.Read read) {
    return Optional.ofNullable(read.scan()).flatMap(scan -> Scan.of(engine, scan, tables, star));
  }

  /**
   * Returns the time on the facts. A table of unknown size is taken to be as the facts, and read
   * whole.
   */
  double onFacts(Star star, Reading.Read read) {
    TableStatistics facts = table(star.fact());
    return engine.microseconds(
        scan(star, read)
            .map(Scan::work)
            .orElseGet(
                () ->
                    new Work()
                        .add(Step.TABLE, 1)
                        .add(Step.ROW, (double) facts.rows())
                        .add(
                            Step.WIDTH,
                            (double) facts.rows() * (engine.isColumnar() ? 2 : facts.rowBytes()))
                        .add(Step.TEST, (double) facts.rows())));
  }

  private TableStatistics table(Table table) {
    return tables.getOrDefault(table.location(), new TableStatistics(0, 0, Access.NONE, Map.of()));
  }

  private Selectivity selectivity(Star star) {
    return new Selectivity(
        column ->
            StarBlock.isOfStar(column)
                ? Optional.ofNullable(
                    table(star.table(column.relation())).columns().get(column.name()))
                : Optional.empty());
  }

  /** Returns how many values each level of a star has. */
  double[] distinct(Star star) {
    Selectivity selectivity = selectivity(star);
    return IntStream.range(0, star.levels().size())
        .mapToDouble(
            level ->
                star.cube().levels().get(level) instanceof Level.OfTime time
                        && selectivity.span(star.time(time)) > 0
                    ? Math.min(
                        selectivity.distinct(star.time(time)),
                        1 + selectivity.span(star.time(time)) / Selectivity.seconds(time.grain()))
                    : selectivity.distinct(star.levels().get(level)))
        .toArray();
  }

  /** Times a SELECT that has been matched to views in one or more ways, the preferred one first. */
  Timing time(Star star, Reading.Read read, List<Match> matches) {
    StarBlock block = read.block();
    if (block == null || matches.isEmpty()) {
      return Timing.ofFacts(onFacts(star, read));
    }
    Match match = matches.get(0);
    Selectivity selectivity = selectivity(star);
    Aggregation aggregation = Aggregation.of(block.select(), selectivity, star.typing());
    List<Long> joined =
        Stream.concat(
                match.joinedBack().stream().map(link -> table(star.table(link)).rows()),
                block.select().from().stream()
                    .map(
                        source ->
                            block.inputs().get(source.alias()) instanceof Input.OfTable other
                                ? table(other.table()).rows()
                                : 0L))
            .toList();
    Work fixed =
        new Work()
            .add(Step.TABLE, 1 + joined.size())
            .add(Step.JOIN, joined.size())
            .add(Step.GROUPING, aggregation.groups() > 1 ? 1 : 0);
    joined.forEach(rows -> fixed.add(Step.ROW, (double) rows).add(Step.BUILD, (double) rows));
    double onFacts = onFacts(star, read);
    double ends =
        Optional.ofNullable(match.ends())
            .filter(unused -> table(star.fact()).rows() > TRIAL_ROWS)
            .flatMap(
                grain ->
                    scan(star, read)
                        .map(
                            scan ->
                                Math.min(
                                    ofRows(scan.ends(grain)), MOST_IN_ENDS * ofRows(scan.work()))))
            .orElse(0.0);
    Work perRead =
        new Work()
            .add(Step.ROW, 1)
            .add(Scan.tests(match.filters().stream().map(Match.Filter::ofView).toList()), 1)
            .add(
                Step.WIDTH,
                engine.isColumnar() ? match.levels().size() + match.stored().size() : 0);
    Work perRow =
        new Work()
            .add(aggregation.perRow(), 1)
            .add(Step.PROBE, joined.size())
            .add(Step.FAR_GROUP, Aggregation.farShare(aggregation.groups()));
    Map<Integer, Timing.Seek> seeks = new TreeMap<>();
    matches.forEach(
        each -> seeks(each, selectivity).forEach(seek -> seeks.putIfAbsent(seek.level(), seek)));
    return new Timing(
        onFacts,
        engine.microseconds(fixed) + ends,
        engine.microseconds(perRead),
        selectivity.share(match.filters().stream().map(Match.Filter::ofFacts).toList()),
        engine.microseconds(perRow),
        aggregation.groups(),
        aggregation.columns() * engine.microseconds(Step.GROUP),
        List.copyOf(seeks.values()));
  }

  private double ofRows(Work work) {
    return engine.microseconds(work)
        - Stream.of(Step.values())
            .filter(Step::isFixed)
            .mapToDouble(step -> work.count(step) * engine.microseconds(step))
            .sum();
  }

  /**
   * An index needs the bare column, where the least and greatest values of a block also serve a
   * cast of it.
   */
  private Stream<Timing.Seek> seeks(Match match, Selectivity selectivity) {
    Map<Integer, List<Match.Filter>> byLevel =
        match.filters().stream()
            .filter(
                filter ->
                    filter.levels().size() == 1
                        && Selectivity.subject(filter.ofView())
                            .filter(
                                subject ->
                                    subject instanceof Expr.Column
                                        || (engine.isColumnar()
                                            && subject instanceof Expr.Cast
                                            && subject.arg(0) instanceof Expr.Column))
                            .isPresent())
            .collect(Collectors.groupingBy(filter -> filter.levels().levels()[0]));
    return byLevel.entrySet().stream()
        .map(
            level ->
                new Timing.Seek(
                    level.getKey(),
                    Selectivity.points(level.getValue().get(0).ofView()),
                    selectivity.share(
                        level.getValue().stream().map(Match.Filter::ofFacts).toList())));
  }

  /**
   * Returns the work of grouping all the facts by some levels, and storing so many rows with so
   * many aggregates.
   */
  public Work build(Star star, View view, long rows, int aggregates, Layout layout) {
    double facts = (double) table(star.fact()).rows();
    List<Expr> levels = Arrays.stream(view.levels()).mapToObj(star.levels()::get).toList();
    List<Link> links = star.linksFor(levels);
    Work work =
        new Work()
            .add(Step.STATEMENT, 1)
            .add(Step.TABLE, 2 + links.size())
            .add(Step.JOIN, links.size())
            .add(Step.GROUPING, 1)
            .add(Step.ROW, facts)
            .add(
                Step.WIDTH,
                facts
                    * (engine.isColumnar()
                        ? levels.size() + aggregates
                        : table(star.fact()).rowBytes()));
    links.forEach(
        link ->
            work.add(Step.BUILD, (double) table(link.table()).rows())
                .add(Step.PROBE, facts)
                .add(
                    Step.FAR_PROBE,
                    facts * Aggregation.farShare((double) table(link.table()).rows())));
    Aggregation grouping =
        new Aggregation(
            new Work()
                .add(Step.KEY, levels.size())
                .add(Step.TEXT_KEY, levels.size() / 2.0)
                .add(Step.CALL, levels.stream().mapToDouble(Aggregation::calls).sum())
                .add(Step.VALUE, aggregates),
            (double) rows,
            0);
    return work.add(grouping.on(facts, 1), 1)
        .perRowTimes(engine.awaited(facts))
        .add(
            Step.WRITE,
            (double) rows
                * (levels.size()
                    + aggregates
                    + layout.indexes().stream().mapToInt(List::size).sum()));
  }
}
