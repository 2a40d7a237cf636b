package dev.viewsmith.sources.files;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Files, or the tables of a DuckDB file, as tables of an embedded DuckDB. */
public final class FileCatalog implements Catalog {
  private static final String ATTACHED = "viewsmith_source";

  private final DuckDb database;
  private final Arena arena;
  private List<Table> tables;
  private boolean held;

  private FileCatalog(DuckDb database, List<Table> tables) {
    this.database = database;
    this.tables = tables;
    arena = new Arena(database.scratch(), Runtime.getRuntime().maxMemory() / 4);
  }

  public static FileCatalog ofFiles(Path folder, List<TableRef> refs, Progress progress) {
    List<TableFiles> found =
        refs.stream().map(table -> TableFiles.find(folder, table.location())).toList();
    Names names = new Names(List.of());
    return open(
        found.stream().flatMap(table -> table.files().stream()).toList(),
        progress,
        database ->
            IntStream.range(0, refs.size())
                .mapToObj(
                    i ->
                        define(
                            database,
                            new TableLoader(
                                    database,
                                    refs.get(i),
                                    found.get(i),
                                    names.unique(refs.get(i).name()))
                                .load()))
                .toList());
  }

  public static FileCatalog ofDatabase(Path file, List<TableRef> named, Progress progress) {
    return open(
        filesOf(file),
        progress,
        database -> {
          attach(database, file, " (READ_ONLY)");
          List<List<String>> relations =
              database
                  .query(
                      "SELECT table_schema, table_name FROM information_schema.tables WHERE"
                          + " table_catalog = '"
                          + ATTACHED
                          + "' ORDER BY table_schema <> 'main', 2")
                  .rows()
                  .stream()
                  .map(row -> row.stream().map(String::valueOf).toList())
                  .toList();
          AttachedFile attached = new AttachedFile(database, ATTACHED, file, relations);
          return (named.isEmpty()
                  ? relations.stream()
                      .filter(relation -> relation.get(0).equals("main"))
                      .map(relation -> Catalog.locate(relation.get(1)))
                      .toList()
                  : named)
              .stream()
                  .map(
                      ref -> {
                        List<String> found = Catalog.find(ref, relations, "main");
                        Table table =
                            new Table(
                                ref.location(),
                                found.get(0).equals("main") ? null : found.get(0),
                                found.get(1),
                                List.of(),
                                List.of());
                        view(
                            database,
                            table,
                            "FROM " + ATTACHED + "." + StarSql.name(table, Dialects.DUCKDB));
                        return attached.place(
                            Catalog.describe(
                                database, ref.location(), table.schema(), table.name()));
                      })
                  .toList();
        });
  }

  private static List<Path> filesOf(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException("There is no DuckDB file " + file + ".");
    }
    return Stream.of("", ".wal", ".wal.checkpoint", ".wal.recovery")
        .map(suffix -> Path.of(file + suffix))
        .toList();
  }

  private static void attach(DuckDb database, Path file, String options) {
    try {
      database.execute(
          "ATTACH " + Dialects.DUCKDB.text(file.toString()) + " AS " + ATTACHED + options);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot open " + file + ": " + e.brief(), e);
    }
  }

  /** Runs statements on a DuckDB file in one transaction. */
  public static void apply(Path file, List<String> statements, Progress progress) {
    try (DuckDb database = DuckDb.open(filesOf(file), progress)) {
      attach(database, file, "");
      database.execute("USE " + ATTACHED + "; BEGIN");
      statements.forEach(statement -> database.execute("Creating the views", statement));
      database.execute("COMMIT");
    }
  }

  private static FileCatalog open(
      List<Path> allowed, Progress progress, Function<DuckDb, List<Table>> load) {
    DuckDb database = DuckDb.open(allowed, progress);
    try {
      database.execute("CREATE SCHEMA " + TableLoader.SCHEMA);
      return new FileCatalog(database, load.apply(database));
    } catch (RuntimeException | Error e) {
      database.close();
      throw e;
    }
  }

  private static Table define(DuckDb database, Table table) {
    view(
        database,
        table,
        table.holdsText()
            ? FileSql.typed(table, TableLoader.text(table.name()), Dialects.DUCKDB)
            : FileSql.typed(table));
    return table;
  }

  private static void view(DuckDb database, Table table, String query) {
    database.execute(
        (table.schema() == null
                ? ""
                : "CREATE SCHEMA IF NOT EXISTS " + Dialects.DUCKDB.quoted(table.schema()) + "; ")
            + "CREATE OR REPLACE VIEW "
            + StarSql.name(table, Dialects.DUCKDB)
            + " AS "
            + query);
  }

  @Override
  public List<List<String>> foreignKeys(Table table) {
    return database
        .query(
            "SELECT unnest(constraint_column_names), referenced_table,"
                + " unnest(referenced_column_names), constraint_name FROM duckdb_constraints()"
                + " WHERE constraint_type = 'FOREIGN KEY' AND table_name = "
                + Dialects.DUCKDB.text(table.name()))
        .rows()
        .stream()
        .map(row -> row.stream().map(String::valueOf).toList())
        .toList();
  }

  @Override
  public Optional<String> sampled(Table table, double share, long seed) {
    // DuckDB's own Bernoulli sample does not repeat on several threads.
    return Optional.of(
        "(SELECT * FROM "
            + StarSql.name(table, Dialects.DUCKDB)
            + " QUALIFY hash(row_number() OVER () + "
            + seed
            + ") % 1000000 < "
            + Math.ceil(1e6 * share)
            + ")");
  }

  @Override
  public List<Table> tables() {
    return tables;
  }

  @Override
  public Database database() {
    return database;
  }

  @Override
  public List<Star> stars(List<Cube> cubes) {

    List<Table> keyed = Stars.withTextKeys(cubes, tables);
    keyed.stream()
        .filter(table -> !tables.contains(table))
        .forEach(table -> define(database, table));
    tables = keyed;
    return Stars.over(database, cubes, keyed);
  }

  @Override
  public Facts facts(Star star) {
    return new LevelEncoder(database, star, arena, database.progress()).encode();
  }

  @Override
  public void hold() {
    if (!held) {
      tables.stream().filter(table -> !table.parts().isEmpty()).forEach(this::hold);
    }
    held = true;
  }

  private void hold(Table table) {
    String name = StarSql.name(table, Dialects.DUCKDB);
    String copy =
        (table.schema() == null ? "" : Dialects.DUCKDB.quoted(table.schema()) + ".")
            + "viewsmith_copy";
    database.execute("Loading " + table.location(), "CREATE TABLE " + copy + " AS FROM " + name);
    database.execute(
        "DROP VIEW "
            + name
            + "; ALTER TABLE "
            + copy
            + " RENAME TO "
            + Dialects.DUCKDB.quoted(table.name())
            + "; DROP TABLE IF EXISTS "
            + TableLoader.text(table.name()));
  }

  @Override
  public void close() {
    try (database) {
      arena.close();
    }
  }
}
