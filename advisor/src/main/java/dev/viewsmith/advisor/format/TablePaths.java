package dev.viewsmith.advisor.format;

import dev.viewsmith.sql.table.Table;
import java.util.function.UnaryOperator;

/** Moves the paths in a table's description, so that they hold from where it is saved or read. */
final class TablePaths {
  private TablePaths() {}

  static Table move(Table table, UnaryOperator<String> location, UnaryOperator<String> file) {
    return new Table(
        location.apply(table.location()),
        table.schema(),
        table.name(),
        table.columns(),
        table.parts().stream()
            .map(part -> part.withFiles(part.files().stream().map(file).toList()))
            .toList(),
        table.placement());
  }
}
