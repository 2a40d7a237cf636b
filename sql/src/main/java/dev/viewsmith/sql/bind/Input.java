package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a FROM clause. Its columns name it by its {@code id}, which no other input of the
 * statement has.
 */
public sealed interface Input {
  /** Starts every id. No name in SQL can hold it. */
  String ID = "\0";

  String id();

  /** Returns what the statement calls it, or nothing. */
  String alias();

  Span span();

  /**
   * A table of the star.
   *
   * @param bare whether its name has no schema, so that the session's search path finds it
   * @param doubt why it may be another table after all, so that it can guide a plan but no rewrite
   */
  record OfTable(
      String id, String alias, Span span, Table table, boolean bare, @Nullable Decline doubt)
      implements Input {}

  /**
   * Any other table, or a query.
   *
   * @param block the query, where it is one SELECT that could be written in this one's place
   * @param columns the names under which that SELECT's items are read
   * @param renamed whether an alias gives its columns other names
   */
  record Other(
      String id,
      String alias,
      Span span,
      @Nullable Block block,
      List<String> columns,
      boolean renamed)
      implements Input {}
}
