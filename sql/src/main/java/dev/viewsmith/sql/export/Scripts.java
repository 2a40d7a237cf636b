package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Ddl;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Relation;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.TypeFamily;
import dev.viewsmith.sql.write.FileSql;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The scripts that create, refresh, drop and check a plan's views, in the order of their
 * dependencies.
 *
 * @param cubes the views of each cube, over stars of one engine and the same tables. One script
 *     holds them all, so they are built from one snapshot.
 * @param indexes gives the level numbers of each of a view's indexes
 */
public record Scripts(List<ViewSet> cubes, Function<ViewSet.Built, List<List<Integer>>> indexes) {
  public Scripts(ViewSet views, Function<ViewSet.Built, List<List<Integer>>> indexes) {
    this(List.of(views), indexes);
  }

  /** The kinds of script. */
  public enum Kind {
    CREATE,
    REFRESH,
    DROP,
    CHECK,
    MIGRATE;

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
      ViewSets.needed(cubes).forEach(this::check);
    }
    return switch (kind) {
      case CREATE -> ddl().create(build(Set.of()));
      case REFRESH -> refresh();
      case MIGRATE ->
          throw new InputException(
              "The migrate script needs a plan that was made from an earlier one, and takes all of"
                  + " its cubes. Make one with: viewsmith advise DATA --workload LOG --from"
                  + " OLD_PLAN --out plan.json");
      case DROP -> drop();
      case CHECK -> CheckQuery.of(cubes).stream().toList();
    };
  }

  /**
   * Returns the statements that turn an earlier plan's views into these, to run in the same way.
   */
  public List<String> statements(Migration migration) {
    ViewSets.needed(cubes).forEach(this::check);
    List<Ddl.Standing> standing = new ArrayList<>();
    for (Migration.Earlier view : migration.earlier()) {
      boolean kept = migration.kept().contains(view.name());
      String schema = kept || !star().isHome() ? cubes.get(0).schema() : view.schema();
      List<String> columns = new ArrayList<>(view.levels());
      columns.addAll(view.aggregates());
      if (ddl().needsRowNumbers(view.levels().size())) {
        columns.add(ViewSql.ROW_NUMBER);
      }
      standing.add(
          0,
          new Ddl.Standing(
              sql().write(Relation.Named.of(schema, view.name())),
              schema,
              view.name(),
              columns,
              kept));
    }
    return ddl().migrate(standing, build(migration.kept()));
  }

  private void check(ViewSet views) {
    if (views.star().isHome()) {
      Restrictions.refuse(views.star());
    }
    views.views().forEach(view -> ddl().checkNames(view.name(), new ViewSql(views).columns(view)));
  }

  /**
   * Returns the statements that give other relations the rights of the tables, as the views get
   * them.
   *
   * @param relations each with the levels by which it holds the measure
   */
  public static List<String> rights(
      ViewSet views, Map<Relation.Named, View> relations, Expr measure) {
    Dialect dialect = views.star().dialect();
    Lineages lineages = new Lineages(views, SqlWriter.quoting(dialect));
    return dialect.ddl().matchRights(lineages.tables(), lineages.of(relations, measure));
  }

  /** Returns statements as a script that changes all or nothing, where the engine can do that. */
  public String text(List<String> statements, Kind kind) {
    boolean atomic = ddl().hasTransactions() && kind != Kind.CHECK;
    return "-- Made by viewsmith: "
        + kind
        + " the views of "
        + cubes.stream()
            .map(views -> Words.brief(Grid.printable(views.star().cube().name()), 60))
            .collect(Collectors.joining(", "))
        + ".\n\n"
        + (atomic ? "BEGIN;\n\n" : "")
        + statements.stream().map(statement -> statement + ";\n\n").collect(Collectors.joining())
        + (atomic ? "COMMIT;\n" : "");
  }

  private List<String> refresh() {
    List<String> statements = new ArrayList<>();
    if (ddl().refreshesByReplacing()) {
      statements.addAll(ddl().recognize(standing()));
    }
    statements.addAll(ddl().refresh(build(Set.of())));
    return statements;
  }

  private List<String> drop() {
    List<Ddl.Standing> standing = standing();
    List<String> statements = new ArrayList<>(ddl().recognize(standing));
    statements.addAll(ddl().drop(standing));
    return statements;
  }

  /** Returns the plan's own views, each before the one that it is built from. */
  private List<Ddl.Standing> standing() {
    List<Ddl.Standing> standing = new ArrayList<>();
    for (ViewSet views : cubes) {
      for (ViewSet.Built view : views.views()) {
        String relation = sql().write(views.relation(view.name()));
        List<String> columns = new ViewSql(views).columns(view);
        standing.add(0, new Ddl.Standing(relation, views.schema(), view.name(), columns, false));
      }
    }
    return standing;
  }

  private Ddl.Build build(Set<String> kept) {
    List<ViewSet> needed = ViewSets.needed(cubes);
    List<Table> read =
        needed.stream()
            .map(ViewSet::star)
            .flatMap(star -> Stream.concat(Stream.of(star.fact()), star.tables().stream()))
            .distinct()
            .toList();
    return new Ddl.Build(
        read.stream().map(this::source).toList(),
        star().described().stream()
            .filter(table -> !read.contains(table))
            .map(this::source)
            .toList(),
        needed.stream().flatMap(views -> JoinGuards.of(views, sql()).stream()).distinct().toList(),
        needed.stream()
            .flatMap(views -> new ViewDefinitions(views, indexes).allBut(kept).stream())
            .toList(),
        needed.stream().map(this::origin).toList(),
        star().isHome() && read.stream().anyMatch(Table::dependsOnZone));
  }

  private Ddl.Origin origin(ViewSet views) {
    Lineages lineages = new Lineages(views, sql());
    return new Ddl.Origin(lineages.tables(), lineages.of(views.views()));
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

  /** Returns a star that stands for them all in what they share. */
  private Star star() {
    return cubes.get(0).star();
  }

  private Ddl ddl() {
    return star().dialect().ddl();
  }

  private SqlWriter sql() {
    return SqlWriter.quoting(star().dialect());
  }
}
