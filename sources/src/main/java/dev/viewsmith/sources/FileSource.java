package dev.viewsmith.sources;

import java.util.stream.IntStream;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Names;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.table.FileSql;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A cube's files, as tables of an embedded DuckDB. */
final class FileSource implements Source {
  private final DuckDb database;
  private final Star star;
  private final Arena arena;
  private final Progress progress; private boolean held;

  private FileSource(DuckDb database, Star star, Progress progress) {
    this.database = database;
    this.star = star;
    this.progress = progress;
    this.arena = new Arena(database.scratch(), Runtime.getRuntime().maxMemory() / 4);
  }

  static FileSource open(Cube cube, Progress progress) {
    List<TableFiles> found =
        cube.tables().stream().map(table -> TableFiles.find(cube.folder(), table.location())).toList();
    DuckDb database =
        DuckDb.open(found.stream().flatMap(table -> table.files().stream()).toList(), progress);
    try {
      database.execute("CREATE SCHEMA " + TableLoader.SCHEMA);
      Names names = new Names(List.of());
      List<Table> tables =
          IntStream.range(0, found.size()).mapToObj(i -> new TableLoader(database, cube.tables().get(i), found.get(i), names.unique(cube.tables().get(i).name())).load()).toList();
      Star star = withTextKeys(new Star(cube, tables));
      for (Table table : star.tables()) {
        if (table.schema() != null) { database.execute("CREATE SCHEMA IF NOT EXISTS " + Dialect.DUCKDB.name(table.schema())); }
        database.execute(
            "CREATE VIEW "
                + table.sql(Dialect.DUCKDB)
                + " AS "
                + (table.holdsText()
                    ? FileSql.typed(table, TableLoader.text(table.name()))
                    : FileSql.typed(table)));
      }
      return new FileSource(database, star, progress);
    } catch (RuntimeException | Error e) {
      database.close();
      throw e;
    }
  }

  /** Where one side of a join holds codes, a text file's other side keeps its own text too. */
  private static Star withTextKeys(Star star) {
    Set<List<String>> asText =
        star.links().stream()
            .flatMap(link -> link.keys().stream())
            .flatMap(key -> key.find(Expr.Kind.CAST).stream())
            .map(cast -> cast.arg(0))
            .filter(column -> star.table(column.qualifier()).holdsText())
            .map(column -> List.of(star.table(column.qualifier()).name(), column.name()))
            .collect(Collectors.toSet());
    if (asText.isEmpty()) {
      return star;
    }
    return withTextKeys(
        new Star(
            star.cube(),
            star.tables().stream()
                .map(
                    table ->
                        table.withColumns(
                            table.columns().stream()
                                .map(
                                    column ->
                                        asText.contains(List.of(table.name(), column.name()))
                                            ? new TableColumn(column.name(), "VARCHAR", null)
                                            : column)
                                .toList()))
                .toList()));
  }

  @Override
  public Star star() {
    return star;
  }

  @Override
  public Database database() {
    return database;
  }

  @Override
  public Facts facts(Star levels) {
    return new LevelEncoder(database, levels, arena, progress).encode();
  }

  @Override
  public void hold() {
    for (Table table : held ? List.<Table>of() : star.tables()) {
      String name = table.sql(Dialect.DUCKDB);
      String copy = (table.schema() == null ? "" : Dialect.DUCKDB.name(table.schema()) + ".") + "viewsmith_copy";
      database.execute("Loading " + table.location(), "CREATE TABLE " + copy + " AS FROM " + name);
      database.execute("DROP VIEW " + name + "; ALTER TABLE " + copy + " RENAME TO " + Dialect.DUCKDB.name(table.name()) + "; DROP TABLE IF EXISTS " + TableLoader.text(table.name()));
    }
    held = true;
  }

  @Override
  public void close() {
    try (database) {
      arena.close();
    }
  }
}
