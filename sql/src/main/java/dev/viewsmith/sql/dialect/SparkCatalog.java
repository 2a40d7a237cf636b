package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.Equality;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks Spark. Its built-in functions cannot be described through SQL, so only users' are listed.
 */
record SparkCatalog(BaseDialect dialect, Catalogs engine) implements Catalog {
  @Override
  public Table describe(Table table) {
    String schema = table.schema();
    String name =
        table.parts().isEmpty() && schema == null && table.location().endsWith("." + table.name())
            ? table.location()
            : null;
    String path =
        (name != null
                ? Arrays.stream(name.split("\\.", -1))
                : Stream.concat(Stream.ofNullable(schema), Stream.of(table.name())))
            .map(dialect::quoted)
            .collect(Collectors.joining("."));
    Map<String, ExactType> types = new HashMap<>();
    Map<String, String> details = new HashMap<>();
    boolean columns = true;
    boolean detailed = false;
    for (List<@Nullable String> row : engine.rows("DESCRIBE TABLE EXTENDED " + path)) {
      String label = Catalog.text(row, 0);
      String value = requireNonNullElse(row.get(1), "");
      columns &= !value.isEmpty();
      detailed |= !columns && label.equals("# Detailed Table Information");
      if (columns) {
        types.put(label, exact(value));
      } else if (detailed) {
        details.put(label, value);
      }
    }
    Table typed = Catalog.withTypes(table, types);
    // A temporary view is in no catalog.
    return place(details)
        .map(place -> typed.withPlacement(placement(place.get(0), place.get(1), table.name())))
        .orElse(typed);
  }

  /** Returns the catalog and the schema, which Spark's two kinds of table report in two ways. */
  private static Optional<List<String>> place(Map<String, String> details) {
    String schema = details.getOrDefault("Database", details.get("Namespace"));
    if (schema != null) {
      return Optional.of(List.of(details.getOrDefault("Catalog", "spark_catalog"), schema));
    }
    return Optional.ofNullable(details.get("Name"))
        .map(name -> List.of(name.replace("`", "").split("\\.", -1)))
        .filter(parts -> parts.size() == 3);
  }

  private Placement placement(String catalog, String schema, String name) {
    List<@Nullable String> current =
        engine.rows("SELECT current_catalog(), current_schema()").get(0);
    boolean bare =
        catalog.equalsIgnoreCase(current.get(0)) && schema.equalsIgnoreCase(current.get(1));
    boolean namesakes =
        engine.rows("SHOW SCHEMAS IN " + dialect.quoted(catalog)).stream()
            .map(row -> Catalog.text(row, 0).replace("`", ""))
            .filter(other -> !other.equalsIgnoreCase(schema))
            .flatMap(
                other ->
                    engine
                        .rows(
                            "SHOW TABLES IN "
                                + dialect.quoted(catalog)
                                + "."
                                + dialect.quoted(other)
                                + " LIKE "
                                + dialect.text(name.replaceAll("\\W", "*")))
                        .stream())
            .anyMatch(row -> name.equalsIgnoreCase(row.get(1)) && !Catalog.flag(row, 2));
    return new Placement(catalog, schema, bare, namesakes, false, null);
  }

  private ExactType exact(String name) {
    boolean collated =
        name.replace("collate UTF8_BINARY_", "collate _")
            .replace("collate UTF8_BINARY", "")
            .contains("collate ");
    return new ExactType(
        name, collated ? Equality.FOLDED : dialect.typeNames().read(name).equality());
  }

  @Override
  public List<ExactType> types(String query, int columns) {
    return engine.rows("DESCRIBE QUERY " + query).stream()
        .map(row -> exact(Catalog.text(row, 1)))
        .toList();
  }

  @Override
  public List<String> functions() {
    return engine.rows("SHOW USER FUNCTIONS").stream()
        .map(row -> BaseDialect.lowerAscii(Catalog.text(row, 0)))
        .map(
            name ->
                Signature.line(
                    name.substring(name.lastIndexOf('.') + 1),
                    Functions.Kind.OTHER,
                    Volatility.VOLATILE,
                    false,
                    "any",
                    "any...?"))
        .distinct()
        .sorted()
        .toList();
  }
}
