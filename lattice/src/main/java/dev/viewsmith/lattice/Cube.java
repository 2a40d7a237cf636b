package dev.viewsmith.lattice;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.function.UnaryOperator;
import java.nio.file.Path;
import java.util.List;

/**
 * What a cube file says: a fact table, its joins, and what to group by and aggregate.
 *
 * @param folder the folder that the tables' paths are relative to
 */
public record Cube(
    String name,
    Path folder,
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
    Stream.concat(Stream.of(fact), joins.stream().map(Join::table)).forEach(table -> tables.putIfAbsent(table.location(), table));
    return List.copyOf(tables.values());
  }

  public Cube mapTables(UnaryOperator<TableRef> change) {
    return new Cube(name, folder, change.apply(fact), joins.stream().map(join -> new Join(join.name(), change.apply(join.table()), join.keys())).toList(), levels, measures);
  }
}
