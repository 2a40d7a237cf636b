package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The questions that are put to one engine's catalog. None of them reads a table's rows. */
interface Catalog {
  /** See {@link Dialect#describe}. */
  Table describe(Table table);

  /** See {@link Dialect#types}. */
  List<ExactType> types(String query, int columns);

  /**
   * Returns a {@link Signature}'s line for each function that a query could call by its bare name.
   */
  List<String> functions();

  /** Returns the schema for the views of a fact table in some schema. */
  default String viewSchema(String factSchema) {
    return factSchema;
  }

  /** Returns a value that the query which gave its row never leaves NULL. */
  static String text(List<@Nullable String> row, int column) {
    return requireNonNull(row.get(column));
  }

  /** Drivers print a boolean as "t" or as "true". */
  static boolean flag(List<@Nullable String> row, int column) {
    return requireNonNullElse(row.get(column), "").startsWith("t");
  }

  /** Returns a table with the exact types of those of its columns that are given. */
  static Table withTypes(Table table, Map<String, ExactType> types) {
    return table.withColumns(
        table.columns().stream()
            .map(
                column ->
                    new TableColumn(
                        column.name(), column.type(), column.format(), types.get(column.name())))
            .toList());
  }

  default Access access(Table table, Placement placement) {
    return Access.NONE;
  }
}
