package dev.viewsmith.sources.jdbc;

import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Token;
import java.util.List;

/**
 * Marks what viewsmith sends to a database, so that it is never taken for the user's workload.
 *
 * <p>A comment is enough for a log. But pg_stat_statements counts statements that differ only in
 * their comments as one. It does tell them apart by the names in WITH, so a query also gets a WITH
 * query that nothing reads, and that the planner drops.
 */
public final class OwnStatements {
  static final String COMMENT = "/* viewsmith */ ";

  private static final String UNREAD_QUERY = "\"run by viewsmith\" AS (SELECT)";

  private OwnStatements() {}

  /** Returns whether a statement is one that viewsmith marked. */
  public static boolean isOwn(String sql) {
    return sql.contains(COMMENT.strip()) || sql.contains(UNREAD_QUERY);
  }

  /** Returns a query that means the same to PostgreSQL, and is counted apart from the original. */
  static String countedApart(String sql) {
    List<Token> head =
        Lexer.split(sql, Dialects.POSTGRES.lexicon()).stream()
            .dropWhile(token -> token.is("("))
            .limit(2)
            .toList();
    if (head.size() < 2 || !Parser.isQuery(sql, Dialects.POSTGRES)) {
      return COMMENT + sql;
    }
    boolean with = head.get(0).is("with");
    int at =
        with
            ? head.get(head.get(1).is("recursive") ? 1 : 0).span().end()
            : head.get(0).span().start();
    return COMMENT
        + sql.substring(0, at)
        + (with ? " " + UNREAD_QUERY + "," : "WITH " + UNREAD_QUERY + " ")
        + sql.substring(at);
  }
}
