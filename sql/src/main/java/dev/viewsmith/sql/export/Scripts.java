package dev.viewsmith.sql.export;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.TypeFamily;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.table.FileSql;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The scripts that create, refresh, drop and check a plan's views, in the order of their
 * dependencies.
 *
 * @param indexes gives the level numbers of each of a view's indexes
 */
public record Scripts(ViewSet views, Dialect dialect, Function<View, List<List<Integer>>> indexes) {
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

  /** Returns a script's statements. */
  public List<String> statements(Kind kind) {
    ViewSql sql = new ViewSql(views, dialect);
    List<String> statements = new ArrayList<>();
    if (kind == Kind.CHECK) {
      return views.views().isEmpty() ? List.of() : List.of(sql.check());
    }
    if (kind == Kind.DROP) {
      views
          .views()
          .forEach(
              view ->
                  statements.add(0, "DROP " + noun() + " IF EXISTS " + dialect.name(view.name())));
      return statements;
    }
    if (dialect != Dialect.POSTGRES && dependsOnZone()) {
      statements.add("SET TIME ZONE 'UTC'");
    }
    if (dialect == Dialect.DUCKDB) {
      views.star().tables().stream()
          .filter(table -> !table.parts().isEmpty())
          .forEach(
              table -> {
                if (table.schema() != null) {
                  statements.add("CREATE SCHEMA IF NOT EXISTS " + dialect.name(table.schema()));
                }
                statements.add(source(table, kind));
              });
    }
    sql.guards(table -> table.sql(dialect)).forEach(guard -> statements.add(guard(guard)));
    for (ViewSet.Built view : views.views()) {
      statements.addAll(kind == Kind.CREATE ? create(sql, view) : refresh(sql, view));
    }
    return statements;
  }

  /** Returns statements as a script that changes all or nothing, where the engine can do that. */
  public String text(List<String> statements, Kind kind) {
    boolean atomic = dialect != Dialect.SPARK && kind != Kind.CHECK;
    return "-- Made by viewsmith: "
        + kind
        + " the views of "
        + Words.brief(Grid.printable(views.star().cube().name()), 60)
        + ".\n\n"
        + (atomic ? "BEGIN;\n\n" : "")
        + statements.stream().map(statement -> statement + ";\n\n").collect(Collectors.joining())
        + (atomic ? "COMMIT;\n" : "");
  }

  private boolean dependsOnZone() {
    Star star = views.star();
    return star.tables().stream()
            .flatMap(table -> table.columns().stream())
            .anyMatch(column -> column.family() == TypeFamily.INSTANT)
        || star.cube().levels().dimensions().stream()
            .anyMatch(
                dimension ->
                    dimension.levels().get(0) instanceof Level.OfTime time && time.zone() != null);
  }

  private String noun() {
    return dialect == Dialect.POSTGRES ? "MATERIALIZED VIEW" : "TABLE";
  }

  /** Text is parsed once into a table. Parquet is read where it lies. */
  private String source(Table table, Kind kind) {
    return "CREATE "
        + (kind == Kind.REFRESH ? "OR REPLACE " : "")
        + (table.holdsText() ? "TABLE " : "VIEW ")
        + table.sql(dialect)
        + " AS\n"
        + FileSql.typed(table);
  }

  private String guard(ViewSql.Guard guard) {
    String exists = "EXISTS (" + guard.breaches() + ")";
    String message = dialect.text(guard.message());
    return switch (dialect) {
      case DUCKDB -> "SELECT error(" + message + ")\nWHERE " + exists;
      case SPARK ->
          "SELECT raise_error(" + message + ")\nFROM (" + guard.breaches() + " LIMIT 1) AS breach";
      case POSTGRES -> {
        String body =
            " BEGIN IF "
                + exists
                + "\nTHEN RAISE EXCEPTION USING MESSAGE = "
                + message
                + "; END IF; END ";
        String quote =
            Stream.iterate("$guard$", tag -> "$_" + tag.substring(1))
                .filter(tag -> !body.contains(tag))
                .findFirst()
                .orElseThrow();
        yield "DO " + quote + body + quote;
      }
    };
  }

  private List<String> create(ViewSql sql, ViewSet.Built view) {
    String name = dialect.name(view.name());
    String create =
        "CREATE "
            + noun()
            + " "
            + name
            + (dialect == Dialect.SPARK ? " USING parquet" : "")
            + " AS\n"
            + sql.select(view);
    if (dialect != Dialect.POSTGRES) {
      return List.of(create + order(view));
    }
    // A concurrent refresh needs a unique index on plain columns. The total has one row, so any
    // column will do.
    List<String> key =
        sql.isNumbered(view)
            ? List.of(ViewSql.ROW_NUMBER)
            : view.levels().isTotal()
                ? List.of(view.stored().get(0).name())
                : sql.levelColumns(view);
    String unique = key.stream().map(dialect::name).collect(Collectors.joining(", "));
    return Stream.of(
            Stream.of(create, "CREATE UNIQUE INDEX ON " + name + " (" + unique + ")"),
            keys(view)
                .filter(columns -> !(unique + ",").startsWith(columns + ","))
                .map(columns -> "CREATE INDEX ON " + name + " (" + columns + ")"),
            Stream.of("ANALYZE " + name))
        .flatMap(each -> each)
        .toList();
  }

  private Stream<String> keys(ViewSet.Built view) {
    List<String> columns = ViewSet.levelColumns(views.star().cube().levels());
    return indexes.apply(view.levels()).stream()
        .map(
            spine ->
                spine.stream()
                    .map(columns::get)
                    .map(dialect::name)
                    .collect(Collectors.joining(", ")));
  }

  /** A table can be sorted in only one way, so it gets its most useful index's. */
  private String order(ViewSet.Built view) {
    return keys(view).findFirst().map(columns -> "\nORDER BY " + columns).orElse("");
  }

  private List<String> refresh(ViewSql sql, ViewSet.Built view) {
    String name = dialect.name(view.name());
    return List.of(
        switch (dialect) {
          case DUCKDB ->
              "CREATE OR REPLACE TABLE " + name + " AS\n" + sql.select(view) + order(view);
          case POSTGRES -> "REFRESH MATERIALIZED VIEW CONCURRENTLY " + name;
          case SPARK -> "INSERT OVERWRITE TABLE " + name + "\n" + sql.select(view) + order(view);
        });
  }
}
