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
    List<Measure> measures) {
  public Cube {
    joins = List.copyOf(joins);
    measures = List.copyOf(measures);
  }

  /** Returns each table once, the fact table first. */
  public List<TableRef> tables() {
    Map<String, TableRef> tables = new LinkedHashMap<>();
    Stream.concat(Stream.of(fact), joins.stream().map(Join::table))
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
            .map(join -> new Join(join.name(), change.apply(join.table()), join.keys()))
            .toList(),
        levels,
        measures);
  }

  public Cube withLevels(Levels others) {
    return new Cube(name, folder, source, driver, workloads, fact, joins, others, measures);
  }
}
