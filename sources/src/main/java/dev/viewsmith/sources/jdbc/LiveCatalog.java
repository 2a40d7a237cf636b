package dev.viewsmith.sources.jdbc;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Relations;
import dev.viewsmith.sources.engine.SqlFacts;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tables of a live database. */
public record LiveCatalog(LiveDatabase database, List<Table> tables, Set<String> sampleable)
    implements Catalog {
  /** Opens some tables. The catalog closes the database, and so does a failure to make it. */
  public static LiveCatalog open(LiveDatabase database, WantedTables wanted) {
    try {
      Relations relations = new LiveRelations(database).relations();
      Set<String> sampleable = new HashSet<>();
      List<Table> tables =
          wanted.open(
              relations,
              (ref, entry) -> {
                if (database.isPostgres() && entry.kind() != Relations.Kind.COMPUTED) {
                  sampleable.add(ref.location());
                }
                // Whoever calls it by its name alone has its schema on their search path.
                if (database.isPostgres()
                    && Catalog.split(ref).get(0) == null
                    && !relations.isSearched(entry.schema())) {
                  database.alsoSearch(entry.schema());
                }
                boolean usual =
                    entry.schema().isEmpty()
                        || (entry.schema().equals("public")
                            && relations.searchPath().indexOf("public") == 0);
                return Catalog.describe(
                    database, ref.location(), usual ? null : entry.schema(), entry.name());
              },
              database.progress);
      return new LiveCatalog(database, tables, sampleable);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  @Override
  public String timeZone() {
    return new LiveRelations(database).timeZone();
  }

  @Override
  public List<List<String>> foreignKeys(Table table) {
    return new LiveRelations(database).foreignKeys(table);
  }

  @Override
  public Optional<String> sampled(Table table, double share, long seed) {
    return !sampleable.contains(table.location())
        ? Optional.empty()
        : Optional.of(
            "(SELECT * FROM "
                + StarSql.name(table, Dialects.POSTGRES)
                + " TABLESAMPLE BERNOULLI ("
                + Math.min(100, 100 * share)
                + ") REPEATABLE ("
                + seed
                + "))");
  }

  @Override
  public List<Star> stars(List<Cube> cubes) {
    return Stars.over(database, cubes, tables);
  }

  @Override
  public Facts facts(Star star) {
    return new SqlFacts(
        star, database, (share, seed) -> sampled(star.fact(), share, seed), database.progress);
  }

  @Override
  public void close() {
    database.close();
  }
}
