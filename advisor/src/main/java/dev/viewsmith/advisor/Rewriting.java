package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.rewrite.Rewriter;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rewrites statements without their data. A DuckDB is started only if it has to name a column. */
final class Rewriting implements Catalogs, AutoCloseable {
  private @Nullable DuckDb engine;

  private Rewriting() {}

  static Rewrites onto(ViewSet views, List<String> statements) {
    return each(
        statements,
        engine -> {
          Rewriter rewriter = new Rewriter(views, engine);
          return sql -> {
            Rewriter.Rewritten rewritten = rewriter.rewrite(sql);
            return query(
                sql,
                rewritten.sql(),
                rewritten.views().stream().map(ViewSet.Built::name).toList(),
                rewritten.declines());
          };
        });
  }

  /** Rewrites each distinct statement once, by a rule that is given an engine to ask. */
  static Rewrites each(
      List<String> statements, Function<Catalogs, Function<String, Rewrites.Query>> rules) {
    try (Rewriting rewriting = new Rewriting()) {
      Function<String, Rewrites.Query> rule = rules.apply(rewriting);
      Map<String, Rewrites.Query> done = new HashMap<>();
      return new Rewrites(
          statements.stream().map(statement -> done.computeIfAbsent(statement, rule)).toList());
    }
  }

  static Rewrites.Query query(
      String sql, @Nullable String rewritten, List<String> views, List<Decline> declines) {
    return new Rewrites.Query(
        sql,
        views.isEmpty() ? null : views.get(0),
        rewritten,
        rewritten == null ? declines.get(0).reason() : null,
        false,
        views,
        declines.stream().map(decline -> Reason.of(decline, sql)).toList());
  }

  @Override
  public List<List<@Nullable String>> rows(String sql) {
    if (engine == null) {
      engine = DuckDb.open(List.of(), Progress.NONE);
    }
    try {
      return engine.texts(sql);
    } catch (Database.Refusal e) {
      throw new Declined(Cause.SYNTAX, "DuckDB cannot read it: " + e.brief());
    }
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
  }
}
