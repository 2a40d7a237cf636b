package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.EmptyTables;
import dev.viewsmith.sources.log.QueryLog;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.Rewriter;
import dev.viewsmith.sql.query.ViewSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What became of each of some statements, in their order. */
public record Rewrites(List<Query> queries) {
  /**
   * A statement, with either its view and its rewritten form, or the reason for none. An
   * approximate rewrite has one more column, {@code max_error}.
   */
  public record Query(
      String sql,
      @Nullable String view,
      @Nullable String rewritten,
      @Nullable String reason,
      boolean approximate) {}

  public Rewrites {
    queries = List.copyOf(queries);
  }

  /** Returns the statements of a file of SQL or of a query log, in order. */
  public static List<String> statements(Path file) {
    List<String> statements = new ArrayList<>();
    QueryLog.read(
        file,
        new QueryLog.Listener() {
          @Override
          public void statement(String sql, double weight) {
            statements.add(sql);
          }

          @Override
          public void unreadable(String reason, double weight) {
            statements.add("-- " + reason);
          }
        });
    if (statements.isEmpty()) {
      throw new InputException(file + " holds no statement.");
    }
    return statements;
  }

  static Rewrites of(ViewSet views, Dialect dialect, List<String> statements) {
    Rewriter rewriter = new Rewriter(views, dialect);
    return of(
        views.star(),
        dialect,
        statements,
        (sql, names) -> {
          Rewriter.Rewritten rewritten = rewriter.rewrite(sql, names);
          return new Query(sql, rewritten.view().name(), rewritten.sql(), null, false);
        });
  }

  /**
   * Rewrites each statement by a rule that may decline it, and that is given a way to learn its
   * columns' names.
   */
  static Rewrites of(
      Star star,
      Dialect dialect,
      List<String> statements,
      BiFunction<String, Function<String, Optional<List<String>>>, Query> rule) {
    try (EmptyTables tables = dialect == Dialect.DUCKDB ? new EmptyTables(star) : null) {
      Map<String, Query> done = new HashMap<>();
      return new Rewrites(
          statements.stream()
              .map(
                  statement ->
                      done.computeIfAbsent(
                          statement,
                          sql -> {
                            try {
                              return rule.apply(
                                  sql,
                                  query ->
                                      Optional.ofNullable(tables)
                                          .map(engine -> engine.columnNames(query)));
                            } catch (Declined e) {
                              return new Query(sql, null, null, e.getMessage(), false);
                            }
                          }))
              .toList());
    }
  }

  /** Returns the {@code viewsmith-rewrites} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-rewrites", 1, this));
  }
}
