package dev.viewsmith.sql.dialect;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.support.Words;
import java.util.List;

/** The engines that viewsmith speaks to. */
public final class Dialects {
  public static final Dialect DUCKDB = new DuckDbDialect();
  public static final Dialect POSTGRES = new PostgresDialect();
  public static final Dialect SPARK = new SparkDialect();

  private Dialects() {}

  public static Dialect named(String name) {
    return Words.choose("dialect", name, List.of(DUCKDB, POSTGRES, SPARK), Dialect::toString);
  }

  /**
   * Returns the dialect of a cube's source. Other databases than DuckDB are spoken to as PostgreSQL
   * is, which is close to the standard.
   */
  public static Dialect of(Cube cube) {
    return cube.source() == null || cube.source().startsWith("jdbc:duckdb:") ? DUCKDB : POSTGRES;
  }

  /**
   * Returns whether a cube's tables are in the very engine of its dialect, and not in files or
   * another database.
   */
  public static boolean isOwnEngine(Cube cube) {
    String source = cube.source();
    return source != null
        && (source.startsWith("jdbc:duckdb:") || source.startsWith("jdbc:postgresql:"));
  }
}
