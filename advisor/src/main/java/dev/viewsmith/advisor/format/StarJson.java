package dev.viewsmith.advisor.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.cubefile.CubeWriter;
import dev.viewsmith.sources.files.Locations;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.EngineNotes;
import dev.viewsmith.sql.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** The parts of a plan's document that describe its stars, with paths relative to a folder. */
public record StarJson(Path folder) {
  public JsonNode cube(Star star) {
    return CubeWriter.json(star.cube(), relocate(star.cube()));
  }

  /** Returns the descriptions of the star's tables, and of all others that queries may read. */
  public JsonNode tables(Star star) {
    UnaryOperator<String> relocate = relocate(star.cube());
    UnaryOperator<String> location = location(star);
    return Json.MAPPER.valueToTree(
        star.described().stream()
            .map(table -> TablePaths.move(table, location, relocate))
            .toList());
  }

  /** Returns what {@link #tables} makes of a table's location. */
  public UnaryOperator<String> location(Star star) {
    return star.cube().source() == null ? relocate(star.cube()) : UnaryOperator.identity();
  }

  private UnaryOperator<String> relocate(Cube cube) {
    return location -> Locations.relative(folder, cube.folder(), location);
  }

  public List<Table> readTables(JsonNode tables) throws JsonProcessingException {
    return Arrays.stream(Json.MAPPER.treeToValue(tables, Table[].class))
        .map(
            table ->
                TablePaths.move(
                    table,
                    UnaryOperator.identity(),
                    path -> folder.resolve(path).normalize().toString()))
        .toList();
  }

  /** Reads the fields {@code cube} and {@code engine}. Errors name their {@code origin}. */
  public Star readStar(String origin, JsonNode fields, List<Table> tables)
      throws JsonProcessingException {
    return new Star(
        CubeReader.parse(origin, fields.path("cube").toString(), folder),
        tables,
        fields.hasNonNull("engine")
            ? Json.MAPPER.treeToValue(fields.get("engine"), EngineNotes.class)
            : EngineNotes.NONE);
  }
}
