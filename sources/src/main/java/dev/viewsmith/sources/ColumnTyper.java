package dev.viewsmith.sources;

import dev.viewsmith.lattice.api.InputException;
import java.util.function.Predicate;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.TypeFamily;
import dev.viewsmith.sql.table.FileSql;
import dev.viewsmith.sql.table.TableColumn;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides the types of a table of text. The first rows only rule types out: a column gets a type
 * when every one of its values is spelt as that type, and is text otherwise.
 */
final class ColumnTyper {
  private static final int FIRST_ROWS = 200;

  private final Database database;
  private final String relation; private final TableRef table;

  ColumnTyper(Database database, String relation, TableRef table) {
    this.table = table;
    this.database = database;
    this.relation = relation;
  }

  /** Columns among {@code strings} were quoted in JSON, and can be dates but never numbers. */
  List<TableColumn> types(List<String> columns, Set<String> strings) {
    List<List<@Nullable Object>> first =
        database
            .query(
                columns.stream()
                    .map(Dialect.DUCKDB::name)
                    .collect(
                        Collectors.joining(
                            ", ", "SELECT ", " FROM " + relation + " LIMIT " + FIRST_ROWS)))
            .rows();
    Map<String, Deque<Spelling>> open = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      String name = columns.get(i);
      Deque<Spelling> possible = new ArrayDeque<>(Spelling.declaredAs(table.declared(name)));
      boolean declared = table.declared(name).isPresent();
      possible.removeIf(spelling -> !declared && strings.contains(name) && !TypeFamily.of(spelling.type()).isTime());
      boolean seen = declared;
      for (List<@Nullable Object> row : first) { seen |= narrow(name, possible, row.get(i)); }
      if (!seen && !narrow(name, possible, database.query("SELECT min(" + Dialect.DUCKDB.name(name) + ") FROM " + relation + " WHERE " + FileSql.isPresent(name)).rows().get(0).get(0))) { possible.clear(); }
      open.put(name, possible);
    }
    Map<String, TableColumn> settled = new HashMap<>();
    while (true) {
      open.values().removeIf(Deque::isEmpty);
      if (open.isEmpty()) {
        return columns.stream()
            .map(name -> settled.getOrDefault(name, new TableColumn(name, "VARCHAR", null)))
            .toList();
      }
      tryFirstSpellings(open, settled);
    }
  }

  /**
   * Tries each open column's first spelling on every row, and learns from a value that does not
   * fit.
   */
  private void tryFirstSpellings(
      Map<String, Deque<Spelling>> open, Map<String, TableColumn> settled) {
    List<@Nullable Object> misfits =
        database
            .query(
                open.entrySet().stream()
                    .map(
                        entry ->
                            "min(CASE WHEN NOT ("
                                + entry.getValue().getFirst().fits(entry.getKey())
                                + ") THEN "
                                + Dialect.DUCKDB.name(entry.getKey())
                                + " END)")
                    .collect(Collectors.joining(", ", "SELECT ", " FROM " + relation)))
            .rows()
            .get(0);
    int position = 0;
    for (Map.Entry<String, Deque<Spelling>> entry : open.entrySet()) {
      Deque<Spelling> possible = entry.getValue();
      Spelling tried = possible.getFirst();
      Object misfit = misfits.get(position++);
      if (misfit == null) {
        settled.put(entry.getKey(), tried.column(entry.getKey()));
        possible.clear();
      } else {
        ruleOut(entry.getKey(), possible, misfit.toString(), tried::equals);
        narrow(entry.getKey(), possible, misfit);
      }
    }
  }

  /** Drops the spellings that a value does not have, and returns whether there was a value. */
  private boolean narrow(String column, Deque<Spelling> possible, @Nullable Object value) {
    String text = value == null ? "" : value.toString().replaceAll("^\\p{Zs}+|\\p{Zs}+$", "");
    if (FileSql.MISSING.contains(text.toUpperCase(Locale.ROOT))) {
      return false;
    }
    ruleOut(column, possible, text, spelling -> !spelling.pattern().matcher(text).matches());
    return true;
  }

  private void ruleOut(String column, Deque<Spelling> possible, String value, Predicate<Spelling> wrong) {
    if (possible.removeIf(wrong) && possible.isEmpty() && table.declared(column).isPresent()) {
      throw new InputException(table.location() + ": the column '" + column + "' must be read as " + table.declared(column).get() + ", but it holds '" + Words.brief(value, 40) + "'.");
    }
  }
}
