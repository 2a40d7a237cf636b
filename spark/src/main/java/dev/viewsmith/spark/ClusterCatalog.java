package dev.viewsmith.spark;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import java.util.Optional;

/** Files and catalog tables, each under its name in a Spark session. */
final class ClusterCatalog implements Catalog {
  private final SparkDatabase database;
  private List<Table> tables;

  ClusterCatalog(SparkDatabase database, List<Table> tables) {
    this.database = database;
    this.tables = tables;
    tables.forEach(table -> SparkTables.define(database, table, false));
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
  public List<List<String>> foreignKeys(Table table) {
    return List.of();
  }

  @Override
  public Optional<String> sampled(Table table, double share, long seed) {
    return Optional.of(SparkFacts.sampled(table, share, seed));
  }

  @Override
  public List<Star> stars(List<Cube> cubes) {
    tables = Stars.withTextKeys(cubes, tables);
    List<Star> stars = Stars.over(database, cubes, tables);
    tables.forEach(
        table ->
            SparkTables.define(
                database, table, stars.stream().noneMatch(star -> star.fact().equals(table))));
    return stars;
  }

  @Override
  public Facts facts(Star star) {
    return new SparkFacts(star, database);
  }

  @Override
  public void close() {
    database.close();
  }
}
