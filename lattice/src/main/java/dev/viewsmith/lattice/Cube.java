package dev.viewsmith.lattice;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a cube file says: a fact table, its joins, and what to group by and aggregate.
 *
 * @param folder the folder that the tables' paths are relative to
 * @param source the JDBC URL of the database that holds the tables, or null for files
 * @param workloads the files of queries to plan for when no others are given
 * @param others tables that queries read beside the star, and whose columns must be known to tell
 *     what a name means
 */
public record Cube(
    String name,
    Path folder,
    @Nullable String source,
    @Nullable String driver,
    List<String> workloads,
    TableRef fact,
    List<Join> joins,
    Levels levels,
    List<Measure> measures,
    List<TableRef> others) {
  public Cube {
    others = List.copyOf(others);
    joins = List.copyOf(joins);
    measures = List.copyOf(measures);
  }

  public Cube(
      String name,
      Path folder,
      @Nullable String source,
      @Nullable String driver,
      List<String> workloads,
      TableRef fact,
      List<Join> joins,
      Levels levels,
      List<Measure> measures) {
    this(name, folder, source, driver, workloads, fact, joins, levels, measures, List.of());
  }

  /** Returns each table once: the fact table, the joins' and then the others. */
  public List<TableRef> tables() {
    Map<String, TableRef> tables = new LinkedHashMap<>();
    Stream.of(Stream.of(fact), joins.stream().map(Join::table), others.stream())
        .flatMap(each -> each)
        .forEach(table -> tables.putIfAbsent(table.location(), table));
    return List.copyOf(tables.values());
  }

  public Cube mapTables(UnaryOperator<TableRef> change) {
    return new Cube(
        name,
        folder,
        source,
        driver,
        workloads,
        change.apply(fact),
        joins.stream()
            .map(
                join ->
                    new Join(
                        join.name(), change.apply(join.table()), join.keys(), join.condition()))
            .toList(),
        levels,
        measures,
        others.stream().map(change).toList());
  }

  /** Returns the cube as it stands in another folder, from which its workloads have other paths. */
  public Cube in(Path otherFolder, List<String> otherWorkloads) {
    return new Cube(
        name, otherFolder, source, driver, otherWorkloads, fact, joins, levels, measures, others);
  }

  public Cube withLevels(Levels changed) {
    return new Cube(
        name, folder, source, driver, workloads, fact, joins, changed, measures, others);
  }
}
