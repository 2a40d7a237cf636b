package dev.viewsmith.sql.table;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.ir.Relation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table of the star, with all that is needed to read it again in the same way.
 *
 * @param location what the cube file calls it
 * @param schema the schema that SQL must name to reach it, if any
 * @param name what SQL calls it
 * @param parts its files, in groups that are read alike
 * @param placement where its database has it; null for files, and in plans that do not say
 */
public record Table(
    String location,
    @Nullable String schema,
    String name,
    List<TableColumn> columns,
    List<FilePart> parts,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Placement placement) {
  public Table {
    columns = List.copyOf(columns);
    parts = List.copyOf(parts);
  }

  public Table(
      String location,
      @Nullable String schema,
      String name,
      List<TableColumn> columns,
      List<FilePart> parts) {
    this(location, schema, name, columns, parts, null);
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
    return new Table(location, schema, name, others, parts, placement);
  }

  public Table withParts(List<FilePart> others) {
    return new Table(location, schema, name, columns, others, placement);
  }

  public Table withPlacement(Placement other) {
    return new Table(location, schema, name, columns, parts, other);
  }

  /** Returns whether the files hold text, whose types viewsmith decides. */
  public boolean holdsText() {
    return !parts.isEmpty() && parts.get(0).format() != FilePart.Format.PARQUET;
  }

  /** Returns why its rows may differ between roles or sessions, if they may. */
  public Optional<String> restriction() {
    return Optional.ofNullable(placement).map(Placement::restriction);
  }

  public boolean dependsOnZone() {
    return placement != null && placement.zoned();
  }

  /** Returns its name with as much of its schema as is known. */
  public Relation.Named relation() {
    return Relation.Named.of(placement != null ? placement.schema() : schema, name);
  }
}
