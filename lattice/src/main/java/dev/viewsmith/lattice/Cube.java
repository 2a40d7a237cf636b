package dev.viewsmith.lattice;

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
    String fact,
    List<Join> joins,
    Levels levels,
    List<Measure> measures) {
  public Cube {
    joins = List.copyOf(joins);
    measures = List.copyOf(measures);
  }
}
