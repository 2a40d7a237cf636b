package dev.viewsmith.sql.dialect;

import java.util.stream.Collectors;

/** What engines without indexes do in their place. */
final class SortedTables {
  private SortedTables() {}

  /**
   * Returns a view's query. A table can be sorted in only one way, so it gets its most useful
   * index's.
   */
  static String query(Ddl.Definition view, Dialect dialect) {
    return view.indexes().isEmpty()
        ? view.query()
        : view.query()
            + view.indexes().get(0).columns().stream()
                .map(dialect::quoted)
                .collect(Collectors.joining(", ", "\nORDER BY ", ""));
  }
}
