package dev.viewsmith.sources.cubefile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sources.jdbc.SourceUrl;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Writes a cube in the form that {@link CubeReader} reads. */
public final class CubeWriter {
  private CubeWriter() {}

  /** Returns the cube as JSON, with its paths passed through {@code relocate} and no password. */
  public static ObjectNode json(Cube given, UnaryOperator<String> relocate) {
    Cube cube =
        given.source() == null
            ? given.mapTables(table -> table.at(relocate.apply(table.location())))
            : given;
    ObjectNode root =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", CubeReader.VERSION)
            .put("name", cube.name());
    Optional.ofNullable(cube.source())
        .map(SourceUrl::new)
        .ifPresent(
            url ->
                root.put(
                    "source",
                    url.duckDbFile()
                        .map(file -> "jdbc:duckdb:" + relocate.apply(file))
                        .orElse(url.toString())));
    Optional.ofNullable(cube.driver())
        .ifPresent(driver -> root.put("driver", relocate.apply(driver)));
    root.set("fact", named(cube.fact()));
    ObjectNode joins = root.putObject("joins");
    for (Join join : cube.joins()) {
      ObjectNode node = joins.putObject(join.name()).setAll(json(join.table()));
      join.keys().forEach(node.putObject("keys")::put);
      Optional.ofNullable(join.condition())
          .ifPresent(condition -> node.put("condition", condition));
    }
    ObjectNode dimensions = root.putObject("dimensions");
    cube.levels()
        .dimensions()
        .forEach(dimension -> dimensions.set(dimension.name(), json(dimension)));
    ObjectNode measures = root.putObject("measures");
    cube.measures().forEach(measure -> measures.put(measure.name(), measure.sql()));
    cube.others().forEach(table -> root.withArrayProperty("others").add(named(table)));
    return root;
  }

  private static JsonNode named(TableRef table) {
    ObjectNode node = json(table);
    return node.size() == 1 ? node.path("table") : node;
  }

  /** Returns text as YAML, quoted unless it is a plain name. */
  public static String scalar(String text) {
    return text.matches("[\\p{L}_][\\p{L}\\p{N}_./-]*") && !text.equalsIgnoreCase("null")
        ? text
        : JsonNodeFactory.instance.textNode(text).toString();
  }

  private static ObjectNode json(TableRef table) {
    ObjectNode node = JsonNodeFactory.instance.objectNode().put("table", table.location());
    table.options().forEach(node::put);
    table.columns().forEach((column, type) -> node.withObjectProperty("columns").put(column, type));
    return node;
  }

  private static JsonNode json(Dimension dimension) {
    if (dimension.levels().get(0) instanceof Level.OfTime time) {
      ObjectNode node = JsonNodeFactory.instance.objectNode().put("time", time.column());
      ArrayNode grains = node.putArray("grains");
      dimension.levels().stream()
          .map(level -> ((Level.OfTime) level).grain())
          .sorted()
          .forEach(grain -> grains.add(grain.toString()));
      return time.zone() == null ? node : node.put("zone", time.zone());
    }
    ArrayNode hierarchies = JsonNodeFactory.instance.arrayNode();
    for (List<Level> hierarchy : dimension.hierarchies()) {
      ArrayNode levels = hierarchies.addArray();
      for (Level level : hierarchy) {
        if (level instanceof Level.OfSql sql) {
          levels.addObject().put("name", sql.name()).put("sql", sql.sql());
        } else {
          levels.add(((Level.OfColumn) level).column());
        }
      }
    }
    return hierarchies.size() == 1 ? hierarchies.get(0) : hierarchies;
  }
}
