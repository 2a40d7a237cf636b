package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.parse.Parser;
import dev.viewsmith.sql.parse.Syntax;
import java.util.List;

/**
 * A statement with its names bound.
 *
 * @param blocks every SELECT that it runs, in the order of the text
 * @param withNames the names of its WITH queries, each of which hides a table of that name
 * @param tables the tables that it names and that are not the star's
 */
public record Bound(
    Syntax syntax, List<Block> blocks, List<String> withNames, List<Syntax.TableName> tables) {
  /** Parses a statement and binds it. */
  public static Bound of(Star star, String sql) {
    return new Binder(star, Parser.statement(sql, star.dialect())).bind();
  }
}
