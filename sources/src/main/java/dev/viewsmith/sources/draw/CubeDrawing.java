package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.rewrite.Flattened;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws cubes from a log. The log says which tables are facts, how they are joined and what is
 * grouped by. The data confirms that joins are many-to-one, and finds the hierarchies.
 */
public final class CubeDrawing {
  /** A table with less than this share of the largest fact table's rows is quick as it is. */
  private static final double LEAST_SHARE = 0.001;

  /** The same for a table that is also a dimension of other facts. */
  private static final double LEAST_SHARE_OF_DIMENSION = 0.02;

  /** Statements are parsed this many at a time, so that their trees need not all be held. */
  private static final int BATCH = 512;

  private record Call(String sql, double weight) {}

  private final Tables tables;

  private final List<Call> calls;
  private final Progress progress;

  private CubeDrawing(
      Catalog catalog, Origin origin, List<LoggedQueries.Entry> log, Progress progress) {
    tables = new Tables(catalog, origin);

    this.progress = progress;
    calls =
        log.stream()
            .filter(entry -> entry.reason() == null)
            .flatMap(
                entry ->
                    Stream.concat(Stream.of(entry.sql()), entry.variants().stream())
                        .map(sql -> new Call(sql, entry.weight() / (1 + entry.variants().size()))))
            .toList();
  }

  /**
   * Returns a cube for each fact table, by name. A log that no view can serve gives one cube, whose
   * plan says why.
   *
   * @param catalog the tables that the log names, of which there is at least one
   */
  public static List<Cube> draw(
      Catalog catalog, Origin origin, List<LoggedQueries.Entry> log, Progress progress) {
    try {
      return new CubeDrawing(catalog, origin, log, progress).draw();
    } catch (Database.Refusal e) {
      throw new InputException("Cannot read the tables that the log names: " + e.brief(), e);
    }
  }

  private List<Cube> draw() {
    List<FactJoins> facts = facts();
    List<Star> stars =
        facts.stream()
            .map(fact -> tables.star(fact.fact, fact.joins(fact.roles(), tables::ref)))
            .toList();
    List<Repeats<StarBlock>> blocks = stars.stream().map(star -> new Repeats<StarBlock>()).toList();
    List<Set<String>> read = stars.stream().<Set<String>>map(star -> new TreeSet<>()).toList();
    each(
        "Matching the log to " + Words.count(stars.size(), "fact table"),
        sql -> Reading.of(stars, sql),
        (call, reading) ->
            reading.reads().stream()
                .filter(each -> each.star() >= 0)
                .forEach(
                    each -> {
                      StarBlock block = each.block();
                      if (block != null) {
                        blocks
                            .get(each.star())
                            .add(block, block.select(), block.tables().keySet(), call.weight());
                      }
                      requireNonNull(reading.bound()).blocks().stream()
                          .flatMap(any -> any.inputs().values().stream())
                          .filter(Input.OfTable.class::isInstance)
                          .forEach(
                              input ->
                                  read.get(each.star())
                                      .add(((Input.OfTable) input).table().location()));
                    }));
    List<Cube> cubes = new ArrayList<>();
    Names names = new Names(List.of());
    // The size of a table that no cube's statements read still tells what the log costs.
    tables.catalog.tables().stream()
        .map(Table::location)
        .filter(table -> read.stream().noneMatch(some -> some.contains(table)))
        .forEach(read.get(0)::add);
    List<FactCube> drawn =
        IntStream.range(0, stars.size())
            .mapToObj(
                i ->
                    new FactCube(
                        tables,
                        stars.get(i),
                        blocks.get(i).examples(),
                        tables.catalog.timeZone(),
                        progress))
            .toList();
    for (int i = 0; i < stars.size(); i++) {
      if (drawn.get(i).isAsked() || (i == 0 && drawn.stream().noneMatch(FactCube::isAsked))) {
        cubes.add(
            cube(
                names.numbered(stars.get(i).fact().name()),
                stars.get(i),
                drawn.get(i),
                read.get(i)));
      }
    }
    // Their order settles ties in a plan, so it is the one in which a shell lists their files.
    cubes.sort(Comparator.comparing(cube -> new Names(List.of()).plain(cube.name())));
    return cubes;
  }

  private Cube cube(String name, Star star, FactCube drawn, Set<String> read) {
    Cube all = star.cube();
    Set<String> made = drawn.joinsMade();
    List<Join> joins = all.joins().stream().filter(join -> made.contains(join.name())).toList();
    Set<TableRef> own =
        Stream.concat(Stream.of(all.fact()), joins.stream().map(Join::table))
            .collect(Collectors.toSet());
    return new Cube(
        name,
        all.folder(),
        all.source(),
        all.driver(),
        all.workloads(),
        all.fact(),
        joins,
        drawn.dimensions(),
        drawn.measures(),
        tables.catalog.tables().stream()
            .map(tables::ref)
            .filter(table -> read.contains(table.location()) && !own.contains(table))
            .toList());
  }

  /** Returns the tables that the log aggregates and their joins, from the largest. */
  private List<FactJoins> facts() {
    Repeats<Flattened> selects = new Repeats<>();
    each(
        "Parsing " + Words.count(calls.size(), "statement"),
        sql -> Flattened.all(tables.blank, sql),
        (call, found) ->
            found.forEach(
                query ->
                    selects.add(
                        query,
                        query.select(),
                        query.tables().values().stream().map(Table::location).toList(),
                        call.weight())));
    List<Repeats.Example<Flattened>> examples = selects.examples();
    Task task = Task.start(progress, "Confirming the log's joins", examples.size());
    Map<String, FactJoins> found = new LinkedHashMap<>();
    for (Repeats.Example<Flattened> example : examples) {
      JoinTree tree = new JoinTree(tables, example.value(), example.steady());
      tree.root()
          .ifPresent(
              root ->
                  tree.addRoles(
                      root,
                      found.computeIfAbsent(
                          tree.table(root).location(),
                          unused -> new FactJoins(tree.table(root), tables.blank.dialect()))));
      task.advance(1);
    }
    Comparator<FactJoins> bySize = Comparator.comparingLong(fact -> tables.rows(fact.fact));
    List<FactJoins> facts =
        found.values().stream()
            .filter(
                fact ->
                    tables.rows(fact.fact) > 0
                        && found.values().stream().noneMatch(other -> dwarfs(other, fact.fact)))
            .sorted(bySize.reversed())
            .toList();
    return !facts.isEmpty()
        ? facts
        : List.of(
            tables.blank.described().stream()
                .map(table -> new FactJoins(table, tables.blank.dialect()))
                .max(bySize)
                .orElseThrow());
  }

  private boolean dwarfs(FactJoins facts, Table table) {
    boolean joined = facts.roles().stream().anyMatch(role -> role.table().equals(table));
    return tables.rows(table)
        < (joined ? LEAST_SHARE_OF_DIMENSION : LEAST_SHARE) * tables.rows(facts.fact);
  }

  /** Reads the statements on every core, and hands on what each gave in the order of the log. */
  private <T> void each(String work, Function<String, T> read, BiConsumer<Call, T> take) {
    Task task = Task.start(progress, work, calls.size());
    for (int start = 0; start < calls.size(); start += BATCH) {
      List<Call> batch = calls.subList(start, Math.min(calls.size(), start + BATCH));
      List<T> results = Parallel.map(batch.size(), i -> read.apply(batch.get(i).sql()));
      IntStream.range(0, batch.size()).forEach(i -> take.accept(batch.get(i), results.get(i)));
      task.advance(batch.size());
    }
  }
}
