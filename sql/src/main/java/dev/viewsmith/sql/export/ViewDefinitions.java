package dev.viewsmith.sql.export;

import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * One cube's views as an engine is to build them.
 *
 * @param indexes gives the level numbers of each of a view's indexes
 */
record ViewDefinitions(ViewSet views, Function<ViewSet.Built, List<List<Integer>>> indexes) {
  /** The digits up to which a number is short enough for any index. */
  private static final int SHORT_DIGITS = 38;

  /** Returns each view after the one that it reads. */
  List<Ddl.Definition> all() {
    return views.views().stream().map(this::definition).toList();
  }

  private Ddl.Definition definition(ViewSet.Built view) {
    return new Ddl.Definition(
        SqlWriter.quoting(views.star().dialect()).write(views.relation(view.name())),
        new ViewSql(views).select(view),
        key(view),
        indexes.apply(view).stream().map(this::index).toList());
  }

  private Ddl.Index key(ViewSet.Built view) {
    if (new ViewSql(views).isNumbered(view)) {
      return new Ddl.Index(List.of(ViewSql.ROW_NUMBER), true);
    }
    if (view.levels().isTotal()) {
      // The total has one row, so any column will do.
      ViewSet.Stored first = view.stored().get(0);
      return new Ddl.Index(List.of(first.name()), isShort(first.aggregate()));
    }
    return index(Arrays.stream(view.levels().levels()).boxed().toList());
  }

  private Ddl.Index index(List<Integer> levels) {
    return new Ddl.Index(
        new ViewSql(views).levelColumns(levels),
        levels.stream().map(views.star().levels()::get).allMatch(this::isShort));
  }

  private boolean isShort(Expr value) {
    SqlType type = views.star().typing().typeOf(value);
    return type instanceof SqlType.Decimal decimal
        ? decimal.precision() > 0 && decimal.precision() <= SHORT_DIGITS
        : type.width().isPresent();
  }
}
