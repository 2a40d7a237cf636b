package dev.viewsmith.sql.export;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The queries that make a plan's views. */
public record ViewSql(ViewSet views) {
  /** The most columns that an index may have. */
  public static final int MOST_INDEX_COLUMNS = Ddl.MOST_INDEX_COLUMNS;

  static final String ROW_NUMBER = "viewsmith_row";

  /** Returns the query for a view's rows, from its parent if it has one. */
  public String select(ViewSet.Built view) {
    return SqlWriter.quoting(star().dialect()).write(query(view));
  }

  /** Returns a view as the plain export builds it, with its layout. */
  public Ddl.Definition definition(ViewSet.Built view) {
    return new ViewDefinitions(views, unused -> List.of()).definition(view);
  }

  Select query(ViewSet.Built view) {
    String parent = view.parent();
    List<Expr> keys =
        Arrays.stream(view.levels().levels())
            .mapToObj(level -> parent == null ? star().levels().get(level) : levelColumn(level))
            .toList();
    List<Expr> values = new ArrayList<>(keys);
    for (ViewSet.Stored stored : view.stored()) {
      values.add(
          parent == null
              ? AggregateFunctions.fromFacts(stored.aggregate(), star().typing())
              : rolledUp(views.named(parent), stored.aggregate()));
    }
    if (isNumbered(view)) {
      values.add(new Expr.Window(Exprs.aggregate("row_number"), List.of(), List.of(), null));
    }
    List<String> names = columns(view);
    return Select.of(
        IntStream.range(0, names.size())
            .mapToObj(i -> new Select.Item(values.get(i), names.get(i)))
            .toList(),
        parent == null
            ? star().from(values)
            : List.of(Select.Source.of(views.relation(parent), "")),
        List.of(),
        keys);
  }

  /** Returns the names of all of a view's columns. */
  List<String> columns(ViewSet.Built view) {
    List<String> names =
        new ArrayList<>(levelColumns(Arrays.stream(view.levels().levels()).boxed().toList()));
    view.stored().forEach(stored -> names.add(stored.name()));
    if (isNumbered(view)) {
      names.add(ROW_NUMBER);
    }
    return names;
  }

  List<String> levelColumns(List<Integer> levels) {
    return levels.stream().map(ViewSet.levelColumns(star().cube().levels())::get).toList();
  }

  Expr levelColumn(int level) {
    return new Expr.Column(
        "",
        levelColumns(List.of(level)).get(0),
        star().typing().typeOf(star().levels().get(level)));
  }

  boolean isNumbered(ViewSet.Built view) {
    return star().dialect().ddl().needsRowNumbers(view.levels().size());
  }

  /** Returns a stored part over some rows of a view, with the type in which views store it. */
  Expr rolledUp(ViewSet.Built view, Expr.Aggregate stored) {
    Typing typing = star().typing();
    Function<Expr.Aggregate, Expr> column =
        part ->
            new Expr.Column(
                "",
                view.column(part).orElseThrow(),
                typing.typeOf(AggregateFunctions.fromFacts(part, typing)));
    if (!stored.name().equals("sum")) {
      return AggregateFunctions.merge(stored, column, typing);
    }
    // A query's sum is declined where it would not match the engine's own. A view is built all the
    // same.
    Expr sum = Exprs.aggregate("sum", column.apply(stored));
    SqlType type = typing.typeOf(sum.arg(0));
    return type.isKnown() && !type.equals(typing.typeOf(sum)) ? sum.cast(type) : sum;
  }

  private Star star() {
    return views.star();
  }
}
