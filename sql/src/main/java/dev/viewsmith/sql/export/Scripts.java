package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.FileSql;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The scripts that create, refresh, drop and check a plan's views, in the order of their
 * dependencies.
 *
 * @param indexes gives the level numbers of each of a view's indexes
 */
public record Scripts(ViewSet views, Function<View, List<List<Integer>>> indexes) {
  /** The digits up to which a number is short enough for any index. */
  private static final int SHORT_DIGITS = 38;

  /** The kinds of script. */
  public enum Kind {
    CREATE,
    REFRESH,
    DROP,
    CHECK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Returns a script's statements, without BEGIN and COMMIT. They must be the first of their
   * transaction.
   *
   * @throws InputException if the views would show too much, or the engine would refuse their names
   */
  public List<String> statements(Kind kind) {
    if (kind != Kind.DROP) {
      if (star().isHome()) {
        Restrictions.refuse(star());
      }
      views
          .views()
          .forEach(view -> ddl().checkNames(view.name(), new ViewSql(views).columns(view)));
    }
    return switch (kind) {
      case CREATE -> ddl().create(build());
      case REFRESH -> ddl().refresh(build());
      case DROP -> drop();
      case CHECK -> views.views().isEmpty() ? List.of() : List.of(new CheckQuery(views).sql());
    };
  }

  /**
   * Returns the statements that give other relations the rights of the tables, as the views get
   * them.
   *
   * @param relations each with the levels by which it holds the measure
   */
  public List<String> rights(Map<Relation.Named, View> relations, Expr measure) {
    Lineages lineages = new Lineages(views, sql());
    return ddl().matchRights(lineages.tables(), lineages.of(relations, measure));
  }

  /** Returns statements as a script that changes all or nothing, where the engine can do that. */
  public String text(List<String> statements, Kind kind) {
    boolean atomic = ddl().hasTransactions() && kind != Kind.CHECK;
    return "-- Made by viewsmith: "
        + kind
        + " the views of "
        + Words.brief(Grid.printable(star().cube().name()), 60)
        + ".\n\n"
        + (atomic ? "BEGIN;\n\n" : "")
        + statements.stream().map(statement -> statement + ";\n\n").collect(Collectors.joining())
        + (atomic ? "COMMIT;\n" : "");
  }

  private List<String> drop() {
    List<String> statements = new ArrayList<>();
    views
        .views()
        .forEach(view -> statements.add(0, ddl().drop(sql().write(views.relation(view.name())))));
    return statements;
  }

  private Ddl.Build build() {
    return new Ddl.Build(
        Stream.concat(Stream.of(star().fact()), star().tables().stream())
            .distinct()
            .map(this::source)
            .toList(),
        JoinGuards.of(views, sql()),
        views.views().stream().map(this::definition).toList(),
        new Lineages(views, sql()).of(views.views()),
        star().isHome() && star().tables().stream().anyMatch(Table::dependsOnZone));
  }

  private Ddl.Source source(Table table) {
    Placement placement = table.placement();
    // Files are copied into plain tables. Of any other table, only its own database can tell the
    // kind.
    boolean lockable =
        star().cube().source() == null
            || (star().isHome() && placement != null && placement.lockable());
    boolean zoned =
        table.holdsText()
            && table.columns().stream().anyMatch(column -> column.family() == TypeFamily.INSTANT);
    return new Ddl.Source(
        sql().write(star().relation(table)),
        lockable,
        table.parts().isEmpty()
            ? null
            : new Ddl.FileSource(
                table.schema(), () -> FileSql.typed(table), table.holdsText(), zoned));
  }

  private Ddl.Definition definition(ViewSet.Built view) {
    return new Ddl.Definition(
        sql().write(views.relation(view.name())),
        new ViewSql(views).select(view),
        key(view),
        indexes.apply(view.levels()).stream().map(this::index).toList());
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
        levels.stream().map(star().levels()::get).allMatch(this::isShort));
  }

  private boolean isShort(Expr value) {
    SqlType type = star().typing().typeOf(value);
    return type instanceof SqlType.Decimal decimal
        ? decimal.precision() > 0 && decimal.precision() <= SHORT_DIGITS
        : type.width().isPresent();
  }

  private Star star() {
    return views.star();
  }

  private Ddl ddl() {
    return star().dialect().ddl();
  }

  private SqlWriter sql() {
    return SqlWriter.quoting(star().dialect());
  }
}
