package dev.viewsmith.sources.engine;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.parse.Lexer;
import dev.viewsmith.sql.parse.Token;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tables in an engine, before any cube is laid over them. */
public interface Catalog extends AutoCloseable {

  List<Table> tables();

  Database database();

  /** Returns what a cube calls one of the tables, so that it can be opened again. */
  default TableRef reference(Table table) {
    return TableRef.of(table.location());
  }

  /**
   * Returns the time zone that the engine gives a session that asks for none, as a cube file names
   * it. That is UTC for files and DuckDB, so that a plan does not depend on the machine.
   */
  default String timeZone() {
    return "UTC";
  }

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

  /** Lays cubes over the tables. A column of text that is a key may change its type. */
  List<Star> stars(List<Cube> cubes);

  /** Returns the facts for the levels of a star over these tables. */
  Facts facts(Star star);

  /** Brings files into the engine's own tables, if it can. */
  default void hold() {}

  @Override
  void close();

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

  /** Returns the location of a table of this name, in quotes where it needs them. */
  static TableRef locate(String name) {
    return TableRef.of(name.matches("\\w+") ? name : Dialects.DUCKDB.quoted(name));
  }

  /**
   * Describes a table by asking for none of its rows.
   *
   * @throws Database.Refusal if it cannot be read
   */
  static Table describe(Database database, String location, @Nullable String schema, String name) {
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
  }
}
