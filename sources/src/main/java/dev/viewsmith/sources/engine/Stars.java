package dev.viewsmith.sources.engine;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Lays cubes over one list of described tables. */
public final class Stars {
  private Stars() {}

  /**
   * Returns a star for each cube, with what its engine says of its functions and of where views can
   * go.
   */
  public static List<Star> over(Database database, List<Cube> cubes, List<Table> tables) {
    // Notes are slow to ask for, and differ only by the fact table's schema.
    Map<String, EngineNotes> bySchema = new HashMap<>();
    return cubes.stream().map(cube -> noted(database, new Star(cube, tables), bySchema)).toList();
  }

  private static Star noted(Database database, Star star, Map<String, EngineNotes> bySchema) {
    Placement placement = star.fact().placement();
    return placement == null
        ? star
        : star.withNotes(
            bySchema.computeIfAbsent(
                placement.schema(),
                unused ->
                    database.dialect().notes(star.fact(), database.catalogs().orElseThrow())));
  }

  /** Where one side of a join holds codes, a text file's other side keeps its own text too. */
  public static List<Table> withTextKeys(List<Cube> cubes, List<Table> tables) {
    Set<List<String>> asText =
        cubes.stream()
            .map(cube -> new Star(cube, tables))
            .flatMap(
                star ->
                    star.links().stream()
                        .flatMap(link -> link.keys().stream())
                        .flatMap(key -> key.find(Expr.Cast.class).stream())
                        .flatMap(cast -> cast.columns().stream())
                        .filter(column -> star.table(column.relation()).holdsText())
                        .map(
                            column ->
                                List.of(star.table(column.relation()).location(), column.name())))
            .collect(Collectors.toSet());
    List<Table> keyed =
        tables.stream()
            .map(
                table ->
                    table.withColumns(
                        table.columns().stream()
                            .map(
                                column ->
                                    asText.contains(List.of(table.location(), column.name()))
                                        ? new TableColumn(column.name(), "VARCHAR", null)
                                        : column)
                            .toList()))
            .toList();
    return keyed.equals(tables) ? tables : withTextKeys(cubes, keyed);
  }
}
