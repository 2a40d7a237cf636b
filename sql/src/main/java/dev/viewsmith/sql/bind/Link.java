package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import java.util.stream.Stream;

/**
 * A join of the star.
 *
 * @param keys an equality for each key, with this side's column on the left and the table's on the
 *     right
 * @param conditions what else must hold of a row that has the keys
 */
public record Link(String name, Table table, List<Expr> keys, List<Expr> conditions) {
  /** Returns a condition that holds where the join found a row. */
  public Expr matched() {
    return Exprs.op(Operator.IS_NOT_NULL, keys.get(0).arg(1).columns().get(0));
  }

  /** Returns all that its ON holds: the keys, and then the conditions. */
  public List<Expr> on() {
    return Stream.concat(keys.stream(), conditions.stream()).toList();
  }

  /** Returns the names of the tables that this join hangs on. */
  public List<String> parents() {
    return Stream.concat(
            keys.stream().flatMap(key -> key.arg(0).columns().stream()),
            Exprs.find(conditions, Expr.Column.class).stream()
                .filter(column -> !column.relation().equals(name)))
        .map(Expr.Column::relation)
        .distinct()
        .toList();
  }
}
