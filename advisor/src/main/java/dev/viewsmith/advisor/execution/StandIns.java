package dev.viewsmith.advisor.execution;

import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The views of a session that may not write. A view that the database has is read as it is, and any
 * other is a subquery on the tables.
 */
public final class StandIns {
  private final String cause;
  private final Dialect dialect;
  private final Map<String, String> queries = new HashMap<>();

  /** The bytes of each view that the database has. */
  private final Map<String, Long> stored = new HashMap<>();

  /** Takes each cube's views in the schema where an export puts them. */
  StandIns(String cause, Database database, List<ViewSet> cubes) {
    this.cause = cause;
    dialect = database.dialect();
    for (ViewSet cube : cubes) {
      for (ViewSet.Built view : cube.views()) {
        String relation = SqlWriter.quoting(dialect).write(cube.relation(view.name()));
        database.storedBytes(relation).ifPresent(bytes -> stored.put(view.name(), bytes));
        queries.put(
            view.name(),
            stored.containsKey(view.name())
                ? "SELECT * FROM " + relation
                : new ViewSql(cube)
                    .select(
                        new ViewSet.Built(
                            view.name(), view.levels(), view.rows(), view.stored(), null)));
      }
    }
  }

  /** Returns a query in which the names of some views mean their stand-ins. */
  String around(String query, List<String> views) {
    return views.isEmpty()
        ? query
        : views.stream()
            .map(
                view ->
                    dialect.quoted(view)
                        + (stored.containsKey(view)
                            ? " AS NOT MATERIALIZED ("
                            : " AS MATERIALIZED (")
                        + queries.get(view)
                        + ")")
            .collect(
                Collectors.joining(
                    ", ",
                    "WITH ",
                    " SELECT * FROM (" + query.replaceFirst("[;\\s]+$", "") + "\n) AS whole"));
  }

  /** Returns why the time of a query on some views would mean nothing, if it would. */
  Optional<String> whyUntimed(List<String> views) {
    return stored.keySet().containsAll(views)
        ? Optional.empty()
        : Optional.of("its view does not exist, and " + cause);
  }

  long bytes(String view) {
    return stored.getOrDefault(view, 0L);
  }

  /** Returns what a verification on these views can and cannot tell. */
  public String warning() {
    int missing = queries.size() - stored.size();
    return "No view was built, because "
        + cause
        + "."
        + (stored.isEmpty()
            ? ""
            : " The database has "
                + stored.size()
                + " of them, read as they are: a stale one gives other results.")
        + (missing == 0
            ? ""
            : " A subquery stood for "
                + (stored.isEmpty() ? "each" : "each of the others")
                + ", so its queries were compared but not timed.");
  }
}
