package dev.viewsmith.sql.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.ArrayList;
import java.util.List;

/** A Calcite model with a lattice for each cube. */
public record CalciteModel(List<CalciteLattice> lattices, String jdbcUrl) {
  /**
   * Makes the model of one cube.
   *
   * @throws InputException if a table shows different rows to different roles
   */
  public CalciteModel(ViewSet views, String jdbcUrl, long factRows) {
    this(List.of(new CalciteLattice(views, factRows)), jdbcUrl);
  }

  public String json() {
    List<String> names =
        lattices.stream().flatMap(lattice -> lattice.schemas().stream()).distinct().toList();
    ObjectNode model =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", "1.0")
            .put("defaultSchema", names.get(0));
    ArrayNode schemas = model.putArray("schemas");
    names.forEach(
        name ->
            schemas
                .addObject()
                .put("name", name)
                .put("type", "jdbc")
                .put("jdbcUrl", jdbcUrl)
                .put("jdbcSchema", name));
    ArrayNode all = schemas.addObject().put("name", "viewsmith_tiles").putArray("lattices");
    lattices.forEach(lattice -> all.add(lattice.json()));
    return model.toPrettyString().replace("\r\n", "\n") + "\n";
  }

  /** Returns what the lattices leave out, and what to mend by hand. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();

    if (jdbcUrl.contains("${")) {
      warnings.add(
          "Calcite does not expand variables in the model's jdbcUrl. Put their values there, or"
              + " give jdbcUser and jdbcPassword.");
    }
    for (CalciteLattice lattice : lattices) {
      String lead = lattices.size() == 1 ? "" : lattice.name() + ": ";
      lattice.warnings().forEach(warning -> warnings.add(lead + warning));
    }
    return warnings;
  }
}
