package dev.viewsmith.sources.draw;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.table.Table;
import java.util.Map;
import java.util.Set;

/**
 * One way in which a log reaches a table from the facts. Columns go by the ids of their roles.
 *
 * @param keys the table's column for each of this side's
 * @param conditions what else picks its row, with {@link #SELF} for its own columns
 */
record Role(Table table, Map<Expr.Column, String> keys, Set<Expr> conditions) {
  static final String FACT = "0";
  static final String SELF = "self";
}
