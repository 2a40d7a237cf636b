package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A {@code ?} can be written only once, and in its order. Where several branches need one, it is
 * put in a WITH query that they all join. COALESCE gives it the type that its comparison would,
 * whatever type the client binds.
 *
 * <pre>
 * WITH parameters AS (SELECT coalesce(?, CAST(NULL AS TIMESTAMP)) AS p1) SELECT ... CROSS JOIN parameters WHERE ts >= parameters.p1
 * </pre>
 */
final class Positionals {
  private final Typing typing;
  private final Map<Expr, Expr> definitions = new HashMap<>();

  private Positionals(Typing typing) {
    this.typing = typing;
  }

  private static Stream<Integer> numbers(Expr expr) {
    return expr.find(Expr.Parameter.class).stream()
        .filter(parameter -> parameter.style() == Expr.Parameter.Style.POSITIONAL)
        .map(parameter -> Integer.valueOf(parameter.name()));
  }

  /**
   * Returns branches as one relation, given the query's own expressions that they were made from.
   */
  static Relation bindOnce(Star star, List<Select> branches, List<Expr> written) {
    Positionals found = new Positionals(star.typing());
    written.forEach(expr -> found.collect(expr, SqlTypes.UNKNOWN));
    if (found.definitions.isEmpty()) {
      return new Relation.Derived(Map.of(), branches);
    }
    String name =
        new Names(
                Stream.concat(
                        star.described().stream().map(Table::name),
                        star.links().stream().map(Link::name))
                    .toList())
            .numbered("parameters");
    List<Select.Item> items = new ArrayList<>();
    Map<Expr, Expr> columns = new HashMap<>();
    found.definitions.keySet().stream()
        .sorted(Comparator.comparing(value -> numbers(value).findFirst().orElseThrow()))
        .forEach(
            value -> {
              String column = "p" + numbers(value).findFirst().orElseThrow();
              items.add(new Select.Item(requireNonNull(found.definitions.get(value)), column));
              columns.put(value, new Expr.Column(name, column, SqlTypes.UNKNOWN));
            });
    Select.Source source = Select.Source.of(Relation.Named.of(null, name), name);
    return new Relation.Derived(
        Map.of(name, Select.of(items, List.of(), List.of(), List.of())),
        branches.stream()
            .map(
                branch ->
                    branch
                        .withFrom(
                            Stream.concat(branch.from().stream(), Stream.of(source)).toList(),
                            branch.where())
                        .map(expr -> replace(expr, columns)))
            .toList());
  }

  private static Expr replace(Expr expr, Map<Expr, Expr> columns) {
    Expr column = columns.get(expr);
    return column != null ? column : expr.map(arg -> replace(arg, columns));
  }

  /** Finds the largest expressions that hold a parameter and no column. */
  private void collect(Expr expr, SqlType wanted) {
    if (numbers(expr).findAny().isEmpty()) {
      return;
    }
    if (expr instanceof Expr.Parameter) {
      if (!wanted.isKnown()) {
        throw new Declined(
            Cause.PARAMETERS,
            "its rewrite needs a ? twice, and viewsmith cannot tell the type of that");
      }
      definitions.put(expr, Exprs.call("coalesce", expr, Exprs.NULL.cast(wanted)));
    } else if (!expr.contains(Expr.Column.class)) {
      definitions.put(expr, expr);
    } else {
      boolean compares =
          expr instanceof Expr.Operation test
              && (test.operator().group() == Operator.Group.COMPARISON
                  || test.is(Operator.LIKE)
                  || test.is(Operator.ILIKE));
      SqlType type =
          expr.args().stream()
              .filter(arg -> arg.contains(Expr.Column.class))
              .map(typing::typeOf)
              .map(Positionals::unbounded)
              .findFirst()
              .orElseThrow();
      expr.args()
          .forEach(
              arg ->
                  collect(
                      arg,
                      compares
                          ? type
                          : expr instanceof Expr.Quantified && type.isKnown()
                              ? new SqlType.Array(type)
                              : SqlTypes.UNKNOWN));
    }
  }

  /** A parameter is not cut to its column's length. */
  private static SqlType unbounded(SqlType type) {
    return type instanceof SqlType.Text text
        ? (text.folded() || text.form() == SqlType.Text.Form.PADDED
            ? SqlTypes.UNKNOWN
            : SqlTypes.TEXT)
        : type;
  }
}
