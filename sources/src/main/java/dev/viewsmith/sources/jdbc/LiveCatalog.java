package dev.viewsmith.sources.jdbc;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.SqlFacts;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Tables of a live database. */
public record LiveCatalog(LiveDatabase database, List<Table> tables, Set<String> sampleable)
    implements Catalog {
  public static LiveCatalog open(LiveDatabase database, List<TableRef> named) {
    try {
      String current = database.currentSchema();
      Set<Object> partitions =
          !database.isPostgres()
              ? Set.of()
              : database
                  .query(
                      "SELECT relname FROM pg_class WHERE relispartition OR relkind = 'm' OR"
                          + " relname LIKE 'pg\\_%'")
                  .rows()
                  .stream()
                  .map(row -> String.valueOf(row.get(0)))
                  .collect(Collectors.toSet());
      List<List<String>> relations = database.relations();
      List<TableRef> refs =
          !named.isEmpty()
              ? named
              : relations.stream()
                  .filter(relation -> relation.get(0).equalsIgnoreCase(current))
                  .map(relation -> relation.get(1))
                  .filter(name -> !partitions.contains(name))
                  .sorted()
                  .map(Catalog::locate)
                  .toList();
      List<Table> tables = new ArrayList<>();
      Set<String> sampleable = new HashSet<>();
      for (TableRef ref : refs) {
        List<String> found = Catalog.find(ref, relations, current);
        tables.add(
            Catalog.describe(
                database,
                ref.location(),
                found.get(0).isEmpty() || (found.get(0).equals(current) && current.equals("public"))
                    ? null
                    : found.get(0),
                found.get(1)));
        if (database.isPostgres() && !found.get(2).matches("VIEW|FOREIGN TABLE")) {
          sampleable.add(ref.location());
        }
      }
      return new LiveCatalog(database, tables, sampleable);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  @Override
  public List<List<String>> foreignKeys(Table table) {
    return database.foreignKeys(table);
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
