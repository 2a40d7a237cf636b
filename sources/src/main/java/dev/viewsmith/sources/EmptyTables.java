package dev.viewsmith.sources;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A star's tables with no rows in a DuckDB of their own, which can say what a query's columns are
 * called.
 */
public final class EmptyTables implements AutoCloseable {
  private final DuckDb database = DuckDb.open(List.of(), Progress.NONE);

  public EmptyTables(Star star) {
    for (Table table : star.tables()) {
      database.execute(
          (table.schema() == null
                  ? ""
                  : "CREATE SCHEMA IF NOT EXISTS " + Dialect.DUCKDB.name(table.schema()) + "; ")
              + table.columns().stream()
                  .map(
                      column ->
                          Dialect.DUCKDB.name(column.name())
                              + " "
                              + (column.family() == TypeFamily.OTHER ? "VARCHAR" : column.type()))
                  .collect(
                      Collectors.joining(
                          ", ", "CREATE TABLE " + table.sql(Dialect.DUCKDB) + " (", ")")));
    }
  }

  /** Returns the names of a query's columns, or declines a query that DuckDB cannot run. */
  public List<String> columnNames(String query) {
    try {
      return database.query(query).columns();
    } catch (Database.Refusal e) {
      throw new Declined("DuckDB cannot run it: " + e.brief());
    }
  }

  @Override
  public void close() {
    database.close();
  }
}
