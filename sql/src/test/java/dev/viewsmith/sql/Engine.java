package dev.viewsmith.sql;

import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.Table;
import java.util.List;

/** An empty database of a real engine, with one session in UTC. */
public interface Engine extends Catalogs, AutoCloseable {
  /** A statement's result, with types as the engine names them. */
  record Result(List<String> columns, List<String> types, List<List<Object>> rows) {}

  /** The engine's refusal of a statement. */
  final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Failure(String sql, Exception cause) {
      super(cause.getMessage() + "\nin: " + sql, cause);
    }
  }

  Dialect dialect();

  /** Runs one statement or a script, and returns the last result. */
  Result run(String sql);

  /** Runs a query with a value for each of its parameters, each as an SQL literal. */
  Result run(String sql, List<String> values);

  /** Returns the source of a cube over this database, or null for none. */
  String source();

  /** Returns a table, named as a cube file would, as a plan would describe it. */
  Table table(String location);

  @Override
  default List<List<String>> rows(String sql) {
    return run(sql).rows().stream()
        .map(row -> row.stream().map(value -> value == null ? null : value.toString()).toList())
        .toList();
  }

  @Override
  void close();
}
