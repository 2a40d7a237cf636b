package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.Storage;
import dev.viewsmith.advisor.cost.StoredColumn;
import dev.viewsmith.advisor.cost.StoredColumn.Role;
import dev.viewsmith.sources.engine.Spread;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Describes the columns of a cube's views, for the formulas that foretell their bytes. */
final class StoredColumns {
  private static final Spread COUNTED = new Spread(1, 0, 1, 0);

  private StoredColumns() {}

  /**
   * Returns the description.
   *
   * @param widths the bytes of each level's values, and then of those that each aggregate takes in
   * @param survey measures some values of the facts
   */
  static Storage of(
      Engine engine,
      Star star,
      List<Expr.Aggregate> aggregates,
      List<Integer> widths,
      Function<List<Expr>, List<Spread>> survey) {
    int levels = star.levels().size();
    List<Expr> stored = new ArrayList<>(star.levels());
    List<Expr> taken = new ArrayList<>(star.levels());
    List<Role> roles = new ArrayList<>(Collections.nCopies(levels, Role.ONE));
    for (Expr.Aggregate aggregate : aggregates) {
      stored.add(AggregateFunctions.fromFacts(aggregate, star.typing()));
      taken.add(aggregate.name().equals("count") ? Exprs.ONE : AggregateFunctions.value(aggregate));
      roles.add(
          switch (aggregate.name()) {
            case "count", "sum" -> Role.SUM;
            case "min", "max", "bool_and", "bool_or" -> Role.ONE;
            default -> Role.QUOTIENT;
          });
    }
    List<Expr> wanted =
        taken.stream().filter(value -> !value.equals(Exprs.ONE)).distinct().toList();
    List<Spread> spreads = survey.apply(wanted);
    List<StoredColumn> columns = new ArrayList<>();
    for (int i = 0; i < stored.size(); i++) {
      SqlType type = star.typing().typeOf(stored.get(i));
      int seen = wanted.indexOf(taken.get(i));
      columns.add(
          StoredColumn.of(
              type.isKnown() || roles.get(i) == Role.ONE ? type : new SqlType.Floating(64),
              roles.get(i),
              widths.get(i),
              seen < 0 ? COUNTED : spreads.get(seen)));
    }
    return new Storage(
        engine,
        List.copyOf(columns.subList(0, levels)),
        List.copyOf(columns.subList(levels, columns.size())),
        List.of());
  }
}
