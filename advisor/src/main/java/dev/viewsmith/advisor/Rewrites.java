package dev.viewsmith.advisor;

import dev.viewsmith.advisor.execution.Rewrite;
import dev.viewsmith.advisor.format.Json;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.log.QueryLog;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.dialect.Lexicon;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What became of each of some statements, in their order. */
public record Rewrites(List<Query> queries) {
  /**
   * A statement, with either its view and its rewritten form, or the reason for none. An
   * approximate rewrite has one more column, {@code max_error}.
   *
   * @param view the first of {@code views}
   * @param views every view that it reads
   * @param declines why each of its SELECTs that still reads the facts was left alone
   */
  public record Query(
      String sql,
      @Nullable String view,
      @Nullable String rewritten,
      @Nullable String reason,
      boolean approximate,
      List<String> views,
      List<Reason> declines) {
    public Query {
      views = List.copyOf(views);
      declines = List.copyOf(declines);
    }

    /** Makes a statement that reads one view at most. */
    public Query(
        String sql,
        @Nullable String view,
        @Nullable String rewritten,
        @Nullable String reason,
        boolean approximate) {
      this(sql, view, rewritten, reason, approximate, Stream.ofNullable(view).toList(), List.of());
    }

    private static Query of(Rewrite rewrite) {
      return new Query(
          rewrite.sql(),
          rewrite.view(),
          rewrite.rewritten(),
          rewrite.reason(),
          rewrite.approximate(),
          rewrite.views(),
          rewrite.declines().stream().map(decline -> Reason.of(decline, rewrite.sql())).toList());
    }
  }

  static Rewrites of(List<Rewrite> rewrites) {
    return new Rewrites(rewrites.stream().map(Query::of).toList());
  }

  public Rewrites {
    queries = List.copyOf(queries);
  }

  /** Returns the statements of a file of SQL or of a query log, in order. */
  public static List<String> statements(Path file) {
    return statements(file, "postgres");
  }

  /** The same for SQL of a dialect, whose rules for quotes say where a statement ends. */
  public static List<String> statements(Path file, String dialect) {
    Lexicon lexicon = Dialects.named(dialect).lexicon();
    List<String> statements = new ArrayList<>();
    QueryLog.read(
        file,
        new QueryLog.Listener() {
          @Override
          public Lexicon lexicon() {
            return lexicon;
          }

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

  /** Returns the {@code viewsmith-rewrites} document. */
  public String toJson() {
    return Json.write(Json.document("viewsmith-rewrites", 1, this));
  }
}
