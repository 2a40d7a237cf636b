package dev.viewsmith.sql.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One cube as a Calcite lattice, with a tile for each view. A lattice has only inner joins and
 * plain columns, so levels that need more are left out of their tiles, and warnings say which.
 */
public final class CalciteLattice {
  /** Calcite reads a lattice's query with the standard's double quotes, whatever the source. */
  private static final SqlWriter SQL = SqlWriter.quoting(Dialects.POSTGRES);

  private final Star star;
  private final LatticeJoins joins;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final ObjectNode json;

  /**
   * Makes the lattice.
   *
   * @throws InputException if a table shows different rows to different roles
   */
  public CalciteLattice(ViewSet views, long factRows) {
    star = views.star();
    Restrictions.refuse(star);
    joins = new LatticeJoins(views);
    warnings.addAll(joins.warnings());
    json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", star.cube().name())
            .put("sql", sql())
            .put("auto", false)
            .put("algorithm", false)
            .put("rowCountEstimate", factRows);
    ArrayNode tiles = json.putArray("tiles");
    views.views().stream().map(this::tile).distinct().forEach(tiles::add);
  }

  String name() {
    return star.cube().name();
  }

  ObjectNode json() {
    return json;
  }

  /** Returns the schemas of its tables, that of the facts first. */
  List<String> schemas() {
    return Stream.concat(Stream.of(star.fact()), star.tables().stream())
        .map(this::schema)
        .distinct()
        .toList();
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private String schema(Table table) {
    List<Identifier> path = star.relation(table).name();
    return path.size() > 1 ? path.get(0).text() : star.dialect().defaultSchema();
  }

  private String sql() {
    return "SELECT 1 FROM "
        + use(star.fact(), star.fact().name())
        + joins.links().stream()
            .map(
                link ->
                    " JOIN "
                        + use(link.table(), link.name())
                        + " ON "
                        + SQL.write(link.keys().get(0)))
            .collect(Collectors.joining());
  }

  private String use(Table table, String alias) {
    return SQL.name(schema(table)) + "." + SQL.name(table.name()) + " AS " + SQL.name(alias);
  }

  private Optional<Expr.Column> plain(Expr expr) {
    return expr instanceof Expr.Column column && joins.has(column.relation())
        ? Optional.of(column)
        : Optional.empty();
  }

  /** A measure names its column without a table. */
  private boolean hasOwnName(Expr.Column column) {
    return Stream.concat(Stream.of(star.fact()), joins.links().stream().map(Link::table))
            .filter(table -> table.column(column.name()).isPresent())
            .count()
        == 1;
  }

  private ObjectNode tile(ViewSet.Built view) {
    ObjectNode tile = JsonNodeFactory.instance.objectNode();
    ArrayNode dimensions = tile.putArray("dimensions");
    for (int level : view.levels().levels()) {
      plain(star.levels().get(level))
          .ifPresentOrElse(
              column -> dimensions.addArray().add(column.relation()).add(column.name()),
              () ->
                  warnings.add(
                      "Calcite's tiles leave out the level '"
                          + star.cube().levels().get(level).name()
                          + "': it is an expression, or its join is left out."));
    }
    ArrayNode measures = tile.putArray("measures");
    for (ViewSet.Stored stored : view.stored()) {
      Expr.Aggregate aggregate = stored.aggregate();
      if (Set.of("count", "sum").contains(aggregate.name())
          && aggregate.args().stream()
              .allMatch(value -> plain(value).filter(this::hasOwnName).isPresent())) {
        ObjectNode measure = measures.addObject().put("agg", aggregate.name());
        aggregate.columns().forEach(column -> measure.put("args", column.name()));
      } else {
        warnings.add(
            "Calcite's tiles leave out "
                + SqlWriter.describe(aggregate)
                + ": they hold only counts and sums of plain columns with names of their own.");
      }
    }
    return tile;
  }
}
