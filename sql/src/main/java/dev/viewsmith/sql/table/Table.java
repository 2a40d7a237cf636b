package dev.viewsmith.sql.table;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table of the star, with all that is needed to read it again in the same way.
 *
 * @param location what the cube file calls it
 * @param name what SQL calls it
 * @param parts its files, in groups that are read alike
 */
public record Table(
    String location,
    @Nullable String schema,
    String name,
    List<TableColumn> columns,
    List<FilePart> parts) {
  public Table {
    columns = List.copyOf(columns);
    parts = List.copyOf(parts);
  }

  /** Finds a column without regard to case or padding. An exact match comes first. */
  public Optional<TableColumn> column(String wanted) {
    return columns.stream()
        .filter(column -> column.name().equals(wanted))
        .findFirst()
        .or(
            () ->
                columns.stream()
                    .filter(column -> Words.fold(column.name()).equals(Words.fold(wanted)))
                    .findFirst());
  }

  public List<String> columnNames() {
    return columns.stream().map(TableColumn::name).toList();
  }

  public Table withColumns(List<TableColumn> others) {
    return new Table(location, schema, name, others, parts);
  }

  public Table withParts(List<FilePart> others) {
    return new Table(location, schema, name, columns, others);
  }

  /** Returns whether the files hold text, whose types viewsmith decides. */
  public boolean holdsText() {
    return !parts.isEmpty() && parts.get(0).format() != FilePart.Format.PARQUET;
  }

  public String sql(Dialect dialect) {
    return (schema == null ? "" : dialect.name(schema) + ".") + dialect.name(name);
  }
}
