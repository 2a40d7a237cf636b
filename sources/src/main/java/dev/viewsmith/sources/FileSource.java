package dev.viewsmith.sources;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.coded.Arena;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.util.List;

/** A cube's files, as tables of an embedded DuckDB. */
final class FileSource implements Source {
  private final DuckDb database;
  private final Star star;
  private final Arena arena;
  private final Progress progress;
  private boolean held;

  FileSource(DuckDb database, Star star, Progress progress) {
    this.database = database;
    this.star = star;
    this.progress = progress;
    this.arena = new Arena(database.scratch(), Runtime.getRuntime().maxMemory() / 4);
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
    for (Table table : held || star.fact().parts().isEmpty() ? List.<Table>of() : star.tables()) {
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
    held = true;
  }

  @Override
  public void close() {
    try (database) {
      arena.close();
    }
  }
}
