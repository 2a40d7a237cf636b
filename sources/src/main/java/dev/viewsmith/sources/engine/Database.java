package dev.viewsmith.sources.engine;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.TableColumn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The little that work which is SQL by nature needs of an engine. */
public interface Database {
  /** The longest time limit, which is about the most that PostgreSQL takes. */
  Duration NO_LIMIT = Duration.ofDays(24);

  /**
   * A query's whole result. Types are named as DuckDB names them, and times are {@code java.time}
   * values.
   */
  record Rows(List<String> columns, List<String> types, List<List<@Nullable Object>> rows) {
    public List<TableColumn> tableColumns() {
      return IntStream.range(0, columns.size())
          .mapToObj(i -> new TableColumn(columns.get(i), types.get(i), null))
          .toList();
    }

    /** Returns a number in the first row, or 0 for NULL. */
    public Number number(int column) {
      return rows.get(0).get(column) instanceof Number number ? number : 0;
    }
  }

  /**
   * How long a query took.
   *
   * @param heading its columns, without rows
   * @param timedOut whether it was stopped. It then has no columns, and the limit is its time.
   */
  record Timing(Rows heading, double seconds, boolean timedOut) {}

  /** The engine's refusal of a statement, in its own words. */
  final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Refusal(String message) {
      super(message);
    }

    /** Returns the first line of the message. */
    public String brief() {
      return Words.brief(String.valueOf(getMessage()).lines().findFirst().orElse(""), 300);
    }
  }

  Dialect dialect();

  /**
   * Returns a way to ask its catalog, if it is the very engine of its dialect and holds the cube's
   * own tables.
   */
  default Optional<Catalogs> catalogs() {
    return Optional.empty();
  }

  /** Returns a query's rows as text. */
  default List<List<@Nullable String>> texts(String sql) {
    return query(sql).rows().stream()
        .map(
            row ->
                row.stream()
                    .<@Nullable String>map(value -> value == null ? null : value.toString())
                    .toList())
        .toList();
  }

  void execute(String sql);

  Rows query(String sql);

  /**
   * Runs a user's query, where it can change nothing that lasts, and hands on its rows. Returns the
   * columns alone.
   */
  Rows read(String sql, Consumer<@Nullable Object[]> consumer);

  default Rows read(String sql) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    Rows heading = read(sql, row -> rows.add(Arrays.asList(row)));
    return new Rows(heading.columns(), heading.types(), rows);
  }

  /** Returns a judge of statements, by the catalog as it is now. */
  default Effects effects() {
    return Effects.UNKNOWN;
  }

  /**
   * Times a query as a client runs it, read-only, and hands on its rows once. The query may run
   * twice, each time within the limit. Ask {@link #effects} first about one that is not understood.
   */
  default Timing time(String sql, Duration limit, Consumer<@Nullable Object[]> consumer) {
    throw new InputException("Queries can be timed only on files, DuckDB and PostgreSQL.");
  }

  /** Returns why this session cannot make scratch tables, if it may only read. */
  default Optional<String> whyReadOnly() {
    return Optional.empty();
  }

  /** Returns the bytes of the table or view that some SQL names, if it is there and may be read. */
  default OptionalLong storedBytes(String relation) {
    return OptionalLong.empty();
  }

  /** Builds a view, sorted and indexed, as a table that goes when the database is closed. */
  default void createScratch(String name, Ddl.Definition view) {
    throw new InputException("Views can be built and tried only on files, DuckDB and PostgreSQL.");
  }

  /**
   * Returns what a database file would grow by with a table of a query's rows, if this engine can
   * try that in a file of its own.
   */
  default OptionalLong fileBytes(String query) {
    return OptionalLong.empty();
  }

  /** Returns the bytes that a scratch table would take on disk, with its indexes. */
  default long scratchBytes(String name) {
    throw new IllegalStateException("There is no scratch table " + name);
  }
}
