package dev.viewsmith.sources.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Relations;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sources.jdbc.DuckDb;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.FileSql;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.io.IOException;
import java.io.InputStream;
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
  private final List<TableRef> files;
  private List<Table> tables;
  private boolean held;

  private FileCatalog(DuckDb database, List<TableRef> files, List<Table> tables) {
    this.files = files;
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
        refs,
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

  /** Opens some tables of a DuckDB file, which stays as it is. */
  public static FileCatalog ofDatabase(Path file, WantedTables wanted, Progress progress) {
    return open(
        filesOf(file),
        List.of(),
        progress,
        database -> {
          attach(database, file, ", READ_ONLY");
          Relations relations =
              new Relations(
                  database
                      .texts(
                          "SELECT table_schema, table_name FROM information_schema.tables WHERE"
                              + " table_catalog = '"
                              + ATTACHED
                              + "' ORDER BY 1, 2")
                      .stream()
                      .map(
                          row ->
                              new Relations.Entry(
                                  String.valueOf(row.get(0)),
                                  String.valueOf(row.get(1)),
                                  Relations.Kind.TABLE))
                      .toList(),
                  List.of("main"),
                  Dialects.DUCKDB::matches);
          AttachedFile attached = new AttachedFile(database, ATTACHED, file, relations.entries());
          return wanted.open(
              relations,
              (ref, entry) -> {
                Table table =
                    new Table(
                        ref.location(),
                        entry.schema().equals("main") ? null : entry.schema(),
                        entry.name(),
                        List.of(),
                        List.of());
                boolean bare = table.schema() == null || Catalog.split(ref).get(0) == null;
                view(
                    database,
                    table,
                    "FROM "
                        + ATTACHED
                        + "."
                        + Dialects.DUCKDB.quoted(entry.schema())
                        + "."
                        + Dialects.DUCKDB.quoted(entry.name()),
                    bare);
                return attached.place(
                    Catalog.describe(database, ref.location(), table.schema(), table.name()), bare);
              },
              progress);
        });
  }

  /** Returns whether a file starts as DuckDB's databases do: with a checksum, and then its mark. */
  public static boolean isDatabase(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(20);
      // The version that follows is a small number of eight bytes, which no text has.
      return head.length == 20 && new String(head, 8, 4, UTF_8).equals("DUCK") && head[19] == 0;
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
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
          "ATTACH "
              + Dialects.DUCKDB.text(file.toString())
              + " AS "
              + ATTACHED
              + " (TYPE duckdb"
              + options
              + ")");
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
      List<Path> allowed,
      List<TableRef> files,
      Progress progress,
      Function<DuckDb, List<Table>> load) {
    DuckDb database = DuckDb.open(allowed, progress);
    try {
      database.execute("CREATE SCHEMA " + TableLoader.SCHEMA);
      return new FileCatalog(database, files, load.apply(database));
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
            : FileSql.typed(table),
        true);
    return table;
  }

  /**
   * Gives a query a table's name, and where that is {@code bare} the same without its schema too.
   */
  private static void view(DuckDb database, Table table, String query, boolean bare) {
    String schema = table.schema();
    String name = StarSql.name(table, Dialects.DUCKDB);
    database.execute(
        (schema == null
                ? ""
                : "CREATE SCHEMA IF NOT EXISTS " + Dialects.DUCKDB.quoted(schema) + "; ")
            + "CREATE OR REPLACE VIEW "
            + name
            + " AS "
            + query);
    if (bare && schema != null && !schema.equalsIgnoreCase("main")) {
      database.execute(
          "CREATE OR REPLACE VIEW " + Dialects.DUCKDB.quoted(table.name()) + " AS FROM " + name);
    }
  }

  @Override
  public TableRef reference(Table table) {
    return files.stream()
        .filter(file -> file.location().equals(table.location()))
        .findFirst()
        .orElse(TableRef.of(table.location()));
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
