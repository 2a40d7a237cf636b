package dev.viewsmith.advisor.execution;

import dev.viewsmith.advisor.planning.Design;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.rewrite.Rewriter;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rewrites statements without their data. A DuckDB is started only if it has to name a column. */
public final class Rewriting implements Catalogs, AutoCloseable {
  private @Nullable DuckDb engine;

  private Rewriting() {}

  /** Rewrites each SELECT of each statement onto the views of its cube. */
  public static List<Rewrite> onto(Design design, List<ViewSet> views, List<String> statements) {
    return each(
        statements,
        engine -> {
          Rewriter rewriter = new Rewriter(views, design.pricing(views), engine);
          return sql -> {
            Rewriter.Rewritten rewritten = rewriter.rewrite(sql);
            return new Rewrite(
                sql,
                rewritten.sql(),
                rewritten.views().stream().map(ViewSet.Built::name).toList(),
                rewritten.declines(),
                false);
          };
        });
  }

  /** Rewrites each distinct statement once, by a rule that is given an engine to ask. */
  static List<Rewrite> each(
      List<String> statements, Function<Catalogs, Function<String, Rewrite>> rules) {
    try (Rewriting rewriting = new Rewriting()) {
      Function<String, Rewrite> rule = rules.apply(rewriting);
      Map<String, Rewrite> done = new HashMap<>();
      return statements.stream().map(statement -> done.computeIfAbsent(statement, rule)).toList();
    }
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
