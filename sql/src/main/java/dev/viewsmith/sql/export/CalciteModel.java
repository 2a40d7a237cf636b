package dev.viewsmith.sql.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A Calcite model whose lattice has a tile for each view. A lattice has only inner joins and plain
 * columns, so levels that need more are left out of their tiles, and warnings say which.
 */
public final class CalciteModel {

  private final Star star;
  private final List<Star.Link> links = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final String json;

  public CalciteModel(ViewSet views, String jdbcUrl, long factRows) {

    this.star = views.star();
    for (Star.Link link : star.links()) {
      if (!views.lossy().contains(link.name())
          && link.keys().size() == 1
          && !link.keys().get(0).contains(Expr.Kind.CAST)
          && link.parents().stream().allMatch(this::isJoined)) {
        links.add(link);
      }
    }
    ObjectNode model =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", "1.0")
            .put("defaultSchema", schema(star.fact()));
    ArrayNode schemas = model.putArray("schemas");
    star.tables().stream()
        .map(this::schema)
        .distinct()
        .forEach(
            name ->
                schemas
                    .addObject()
                    .put("name", name)
                    .put("type", "jdbc")
                    .put("jdbcUrl", jdbcUrl)
                    .put("jdbcSchema", name));
    ObjectNode lattice =
        schemas
            .addObject()
            .put("name", "viewsmith_tiles")
            .putArray("lattices")
            .addObject()
            .put("name", star.cube().name())
            .put("sql", sql())
            .put("auto", false)
            .put("algorithm", false)
            .put("rowCountEstimate", factRows);
    ArrayNode tiles = lattice.putArray("tiles");
    views.views().stream().map(this::tile).distinct().forEach(tiles::add);
    json = model.toPrettyString().replace("\r\n", "\n") + "\n";
  }

  public String json() {
    return json;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private boolean isJoined(String alias) {
    return alias.equals(star.fact().name())
        || links.stream().anyMatch(link -> link.name().equals(alias));
  }

  private String schema(Table table) {
    return table.schema() != null
        ? table.schema()
        : Dialect.of(star.cube()) == Dialect.POSTGRES ? "public" : "main";
  }

  private String sql() {
    BiFunction<Table, String, String> use =
        (table, alias) ->
            Dialect.DUCKDB.name(schema(table))
                + "."
                + Dialect.DUCKDB.name(table.name())
                + " AS "
                + Dialect.DUCKDB.name(alias);
    return "SELECT 1 FROM "
        + use.apply(star.fact(), star.fact().name())
        + links.stream()
            .map(
                link ->
                    " JOIN "
                        + use.apply(link.table(), link.name())
                        + " ON "
                        + link.keys().get(0).sql(Dialect.DUCKDB))
            .collect(Collectors.joining());
  }

  private boolean isPlain(Expr expr) {
    return expr.kind() == Expr.Kind.COLUMN && isJoined(expr.qualifier());
  }

  /** A measure names its column without a table. */
  private boolean hasOwnName(Expr column) {
    return Stream.concat(Stream.of(star.fact()), links.stream().map(Star.Link::table))
            .filter(table -> table.column(column.name()).isPresent())
            .count()
        == 1;
  }

  private ObjectNode tile(ViewSet.Built view) {
    ObjectNode tile = JsonNodeFactory.instance.objectNode();
    ArrayNode dimensions = tile.putArray("dimensions");
    for (int level : view.levels().levels()) {
      Expr expr = star.levels().get(level);
      if (isPlain(expr)) {
        dimensions.addArray().add(expr.qualifier()).add(expr.name());
      } else {
        warnings.add(
            "Calcite's tiles leave out the level '"
                + star.cube().levels().get(level).name()
                + "': it is an expression, or its join loses rows or has no single plain key.");
      }
    }
    ArrayNode measures = tile.putArray("measures");
    for (ViewSet.Stored stored : view.stored()) {
      Expr aggregate = stored.aggregate();
      if (aggregate.args().stream().allMatch(value -> isPlain(value) && hasOwnName(value))
          && aggregate.name().matches("count|sum")) {
        ObjectNode measure = measures.addObject().put("agg", aggregate.name());
        aggregate.args().forEach(column -> measure.put("args", column.name()));
      } else {
        warnings.add(
            "Calcite's tiles leave out "
                + aggregate
                + ": they hold only counts and sums of plain columns with names of their own.");
      }
    }
    return tile;
  }
}
