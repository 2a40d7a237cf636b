package dev.viewsmith.spark;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sources.engine.Stars;
import dev.viewsmith.sources.engine.TimeZones;
import dev.viewsmith.sources.engine.WantedTables;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.table.Table;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Files and catalog tables, each under its name in a Spark session. */
final class ClusterCatalog implements Catalog {
  private final SparkDatabase database;
  private final List<TableRef> references;
  private List<Table> tables;

  ClusterCatalog(SparkDatabase database, List<TableRef> references, List<Table> tables) {
    this.references = references;
    this.database = database;
    this.tables = tables;
    tables.forEach(table -> SparkTables.define(database, table, false));
  }

  /** Returns the tables of Spark's catalog that some names mean, each once. */
  static List<TableRef> named(SparkDatabase database, List<List<Identifier>> names) {
    List<@Nullable String> current =
        database.texts("SELECT current_catalog(), current_schema()").get(0);
    Set<String> locations = new LinkedHashSet<>();
    for (List<Identifier> name : names) {
      List<String> steps = name.stream().map(step -> Words.fold(step.text())).toList();
      // The current catalog and database need not be said.
      for (int said = 3; said > 1; said--) {
        if (steps.size() == said && steps.get(0).equalsIgnoreCase(current.get(3 - said))) {
          steps = steps.subList(1, said);
        }
      }
      String location = String.join(".", steps);
      if (location.matches("\\w+(\\.\\w+){0,2}") && exists(database, location)) {
        locations.add(location);
      }
    }
    if (locations.isEmpty()) {
      throw WantedTables.noneNamed(names, List.of());
    }
    return locations.stream().map(TableRef::of).toList();
  }

  /** Spark refuses a name whose catalog it does not have. */
  private static boolean exists(SparkDatabase database, String location) {
    try {
      return database.run(
          "Finding " + location, () -> database.spark().catalog().tableExists(location));
    } catch (Database.Refusal e) {
      return false;
    }
  }

  @Override
  public TableRef reference(Table table) {
    return references.stream()
        .filter(each -> each.location().equals(table.location()))
        .findFirst()
        .orElseThrow();
  }

  /** Our own session is in UTC, so this is the zone that spark-submit was given. */
  @Override
  public String timeZone() {
    return TimeZones.named(System.getProperty("spark.sql.session.timeZone", "UTC"));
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
