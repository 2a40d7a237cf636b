package dev.viewsmith.sql.export;

import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One cube's views as an engine is to build them.
 *
 * @param indexes gives the level numbers of each of a view's indexes
 */
record ViewDefinitions(ViewSet views, Function<ViewSet.Built, List<List<Integer>>> indexes) {
  /** The digits up to which a number is short enough for any index. */
  private static final int SHORT_DIGITS = 38;

  /** Returns each view but those of some names, after the one that it reads. */
  List<Ddl.Definition> allBut(Set<String> names) {
    return views.views().stream()
        .filter(view -> !names.contains(view.name()))
        .map(this::definition)
        .toList();
  }

  Ddl.Definition definition(ViewSet.Built view) {
    Dialect dialect = views.star().dialect();
    List<List<Integer>> wanted = wanted(view);
    List<Integer> order = List.of();
    if (!view.layout().order().isEmpty()) {
      // The other levels break ties, so that the rows lie and compress alike in every build.
      order = view.layout().key(view.levels());
    } else if (!wanted.isEmpty() && !dialect.ddl().hasIndexes()) {
      order = wanted.get(0);
    }
    return new Ddl.Definition(
        SqlWriter.quoting(dialect).write(views.relation(view.name())),
        new ViewSql(views).select(view),
        new ViewSql(views).columns(view),
        new ViewSql(views).levelColumns(order),
        key(view),
        wanted.stream().map(this::index).toList());
  }

  /** Returns the layout's indexes and then the others, without one that another starts with. */
  private List<List<Integer>> wanted(ViewSet.Built view) {
    List<List<Integer>> all =
        Stream.of(List.of(view.layout().order()), view.layout().indexes(), indexes.apply(view))
            .flatMap(List::stream)
            .filter(index -> !index.isEmpty())
            .distinct()
            .toList();
    return all.stream()
        .filter(
            index ->
                all.stream()
                    .noneMatch(
                        other ->
                            other.size() > index.size()
                                && other.subList(0, index.size()).equals(index)))
        .toList();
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
    return index(view.layout().key(view.levels()));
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
