package dev.viewsmith.sql.export;

import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.List;

/** What must stay true of the joins for the views and the rewrites to be right. */
final class JoinGuards {
  private static final List<Select.Item> ANY_ROW = List.of(new Select.Item(Exprs.ONE, "breach"));

  private JoinGuards() {}

  static List<Ddl.Guard> of(ViewSet views, SqlWriter sql) {
    Star star = views.star();
    List<Ddl.Guard> guards = new ArrayList<>();
    for (Link link : star.links()) {
      guards.add(
          link.conditions().isEmpty()
              ? new Ddl.Guard(
                  sql.write(repeatedKeys(star, link), "    "),
                  "A key occurs twice in "
                      + link.table().name()
                      + ", so views would count some facts twice.")
              : new Ddl.Guard(
                  addedRows(star, link, sql),
                  "Some facts match two rows of "
                      + link.table().name()
                      + ", so views would count them twice."));
    }
    List<Expr> lossless =
        star.links().stream()
            .filter(link -> !views.lossy().contains(link.name()))
            .map(Link::matched)
            .toList();
    if (!lossless.isEmpty()) {
      Select lost =
          Select.of(
              ANY_ROW,
              star.from(lossless),
              List.of(Exprs.op(Operator.NOT, Exprs.op(Operator.AND, lossless))),
              List.of());
      guards.add(
          new Ddl.Guard(
              sql.write(lost, "    "),
              "Some facts now find no match in a join where all did, so rewritten inner joins would"
                  + " be wrong. Mend the data, or advise again."));
    }
    return guards;
  }

  /** Keys may repeat in a join with a condition, as long as it adds no row to the facts. */
  private static String addedRows(Star star, Link link, SqlWriter sql) {
    return "SELECT 1 AS breach\n    WHERE (SELECT count(*) FROM "
        + sql.write(star.from(List.of(link.matched())))
        + ")\n      > (SELECT count(*) FROM "
        + sql.write(star.from(List.of()))
        + ")";
  }

  private static Select repeatedKeys(Star star, Link link) {
    List<Expr> keys = Exprs.map(link.keys(), key -> key.arg(1));
    return new Select(
        false,
        ANY_ROW,
        List.of(Select.Source.of(star.relation(link.table()), link.name())),
        Exprs.map(keys, key -> Exprs.op(Operator.IS_NOT_NULL, key)),
        keys,
        Exprs.COUNT_ROWS.op(Operator.GREATER, Exprs.ONE),
        null,
        List.of());
  }
}
