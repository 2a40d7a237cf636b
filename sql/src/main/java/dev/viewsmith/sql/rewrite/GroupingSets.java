package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.ir.Expr;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Under ROLLUP, CUBE and GROUPING SETS an engine finds the keys in the select list by their text,
 * and turns each NULL by itself. So keys that were apart must stay apart.
 */
final class GroupingSets {
  private GroupingSets() {}

  /** Returns whether each key reads a column, and none is another or a part of another. */
  static boolean areApart(List<Expr> keys) {
    return IntStream.range(0, keys.size())
        .allMatch(
            i ->
                keys.get(i).contains(Expr.Column.class)
                    && IntStream.range(0, keys.size())
                        .noneMatch(j -> i != j && keys.get(j).any(keys.get(i)::equals)));
  }
}
