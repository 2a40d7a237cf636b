package dev.viewsmith.sources;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Token;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.write.StarSql;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tables in an engine, before any cube is laid over them. */
public interface Catalog extends AutoCloseable {
  /**
   * Opens files, or with a source the tables of a database. With no tables named, it opens all in
   * the database's current schema.
   */
  static Catalog open(
      Path folder,
      @Nullable String source,
      @Nullable String driver,
      List<TableRef> tables,
      Progress progress) {
    if (source == null) {
      return FileCatalog.ofFiles(folder, tables, progress);
    }
    SourceUrl url = new SourceUrl(source);
    return url.duckDbFile()
        .<Catalog>map(
            file -> FileCatalog.ofDatabase(folder.resolve(file).normalize(), tables, progress))
        .orElseGet(
            () ->
                LiveCatalog.open(
                    LiveDatabase.connect(
                        url, driver == null ? null : folder.resolve(driver), progress),
                    tables));
  }

  List<Table> tables();

  Database database();

  /**
   * Returns a table's declared foreign keys, as its column, the other table, that table's column
   * and the key's name.
   */
  List<List<String>> foreignKeys(Table table);

  /**
   * Returns SQL for a table that keeps each row with some chance, if the engine can draw that
   * itself.
   */
  Optional<String> sampled(Table table, double share, long seed);

  /** Lays a cube over the tables. The source closes the catalog. */
  Source source(Cube cube);

  @Override
  void close();

  /**
   * Finds a table among relations, each of which starts with its schema and its name. Case matters
   * only where it tells two apart, and the current schema comes first.
   */
  static List<String> find(TableRef table, List<List<String>> relations, String currentSchema) {
    String schema = split(table).get(0);
    String name = requireNonNull(split(table).get(1));
    List<List<String>> inSchema =
        relations.stream()
            .filter(relation -> schema == null || schema.equalsIgnoreCase(relation.get(0)))
            .toList();
    return inSchema.stream()
        .filter(relation -> name.equalsIgnoreCase(relation.get(1)))
        .min(
            Comparator.comparing((List<String> relation) -> !relation.get(0).equals(currentSchema))
                .thenComparing(relation -> !relation.get(1).equals(name)))
        .orElseThrow(
            () ->
                new InputException(
                    "The database has no table "
                        + table.location()
                        + ". "
                        + Words.suggest(
                            name, inSchema.stream().map(relation -> relation.get(1)).toList())));
  }

  /** Splits {@code schema.table}, whose parts may be quoted, and gives null for no schema. */
  static List<@Nullable String> split(TableRef table) {
    Matcher parts =
        Pattern.compile("(?:(\"(?:[^\"]|\"\")+\"|[^.\"]+)\\.)?(\"(?:[^\"]|\"\")+\"|.+)")
            .matcher(table.location());
    return !parts.matches()
        ? Arrays.asList(null, table.location())
        : Arrays.asList(
            parts.group(1) == null ? table.option("schema").orElse(null) : unquoted(parts.group(1)),
            unquoted(parts.group(2)));
  }

  private static String unquoted(String name) {
    List<Token> tokens = Lexer.split(name, Dialects.DUCKDB.lexicon());
    return tokens.size() == 1 && tokens.get(0).type() == Token.Type.QUOTED_NAME
        ? tokens.get(0).value()
        : name;
  }

  /**
   * Lays a cube over described tables, with what their engine says of its functions and of where
   * views can go.
   */
  static Star star(Database database, Cube cube, List<Table> tables) {
    Star star = new Star(cube, tables);
    return star.fact().placement() == null
        ? star
        : star.withNotes(database.dialect().notes(star.fact(), database.catalogs().orElseThrow()));
  }

  static TableRef locate(String name) {
    return TableRef.of(name.matches("\\w+") ? name : Dialects.DUCKDB.quoted(name));
  }

  /** Describes a table by asking for none of its rows. */
  static Table describe(Database database, String location, @Nullable String schema, String name) {
    try {
      Database.Rows heading =
          database.query(
              "SELECT * FROM "
                  + StarSql.name(
                      new Table(location, schema, name, List.of(), List.of()), database.dialect())
                  + " WHERE 1 = 0");
      Table table = new Table(location, schema, name, heading.tableColumns(), List.of());
      return database
          .catalogs()
          .map(engine -> database.dialect().describe(table, engine))
          .orElse(table);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot read the table " + location + ": " + e.brief(), e);
    }
  }

  /** Where one side of a join holds codes, a text file's other side keeps its own text too. */
  static Star withTextKeys(Star star) {
    Set<List<String>> asText =
        star.links().stream()
            .flatMap(link -> link.keys().stream())
            .flatMap(key -> key.find(Expr.Cast.class).stream())
            .flatMap(cast -> cast.columns().stream())
            .filter(column -> star.table(column.relation()).holdsText())
            .map(column -> List.of(star.table(column.relation()).name(), column.name()))
            .collect(Collectors.toSet());
    if (asText.isEmpty()) {
      return star;
    }
    return withTextKeys(
        star.withTables(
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
}
