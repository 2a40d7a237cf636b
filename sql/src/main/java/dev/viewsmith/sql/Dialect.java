package dev.viewsmith.sql;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Locale;

/** How one engine spells names, text and types. Types are named as DuckDB names them. */
public enum Dialect {
  DUCKDB,
  POSTGRES,
  SPARK;

  public static Dialect named(String name) {
    return Words.choose("dialect", name, List.of(values()), Dialect::toString);
  }

  /**
   * Returns the dialect of a cube's source. Other databases than DuckDB are spoken to as PostgreSQL
   * is, which is close to the standard.
   */
  public static Dialect of(Cube cube) {
    return cube.source() == null || cube.source().startsWith("jdbc:duckdb:") ? DUCKDB : POSTGRES;
  }

  /** Returns a name, quoted so that any text is safe. */
  public String name(String name) {
    return this == SPARK
        ? "`" + name.replace("`", "``") + "`"
        : "\"" + name.replace("\"", "\"\"") + "\"";
  }

  /** Returns text as a literal. */
  public String text(String text) {
    if (this == SPARK) {
      return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }
    String quoted = "'" + text.replace("'", "''") + "'";
    // An escape string reads the same whatever standard_conforming_strings is set to.
    return this == POSTGRES && text.contains("\\") ? "E" + quoted.replace("\\", "\\\\") : quoted;
  }

  /** Returns this engine's name for a type. */
  public String type(String type) {
    return switch (this) {
      case DUCKDB -> type;
      case POSTGRES ->
          switch (type) {
            case "DOUBLE" -> "DOUBLE PRECISION";
            case "HUGEINT", "UBIGINT" -> "NUMERIC(38,0)";
            case "TINYINT", "UTINYINT" -> "SMALLINT";
            default -> type;
          };
      case SPARK ->
          switch (type) {
            case "VARCHAR", "TEXT" -> "STRING";
            case "HUGEINT", "UBIGINT" -> "DECIMAL(38,0)";
            case "TIMESTAMPTZ" -> "TIMESTAMP";
            default -> type;
          };
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
