package dev.viewsmith.sources.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.Notes;
import dev.viewsmith.sources.Postgres;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.engine.Database;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LiveStatisticsTest {
  private static final String TABLES =
      "CREATE TABLE sales AS SELECT i % 3 AS k FROM generate_series(1, 99) AS i; GRANT SELECT ON"
          + " sales TO PUBLIC;";

  private final Notes notes = new Notes();

  private List<LoggedQueries.Entry> read(String url) {
    return LoggedQueries.of(List.of(Path.of("pg_stat_statements")), url, notes);
  }

  private String failure(String url) {
    return assertThrows(InputException.class, () -> read(url)).getMessage();
  }

  @Test
  void theUsersCallsStayApartFromOurOwnOfTheSameQueries() {
    Postgres shop =
        Postgres.with(
            TABLES
                + "CREATE SCHEMA tools; CREATE EXTENSION pg_stat_statements SCHEMA tools; SELECT"
                + " tools.pg_stat_statements_reset()");
    Postgres.with(TABLES + "SELECT max(k) FROM sales");
    List<String> queries =
        List.of(
            "(with recursive r as (select k from sales) select * from r) order by k",
            "select count(*) from sales",
            "table sales");
    DataLocation data = DataLocation.of(List.of(shop.url("postgres")));
    Runnable advise =
        () -> {
          try (Catalog catalog =
              data.open(List.of(new LoggedQueries.Entry("table sales", 1, null)), null, notes)) {
            catalog.foreignKeys(catalog.tables().get(0));
            queries.forEach(catalog.database()::query);
            queries.forEach(sql -> catalog.database().time(sql, Database.NO_LIMIT, row -> {}));
          }
        };
    advise.run();
    queries.forEach(sql -> shop.run((sql + ";").repeat(3)));
    List<LoggedQueries.Entry> first = read(data.source());
    assertEquals(queries, first.stream().map(LoggedQueries.Entry::sql).toList());
    assertTrue(
        first.stream()
            .allMatch(entry -> entry.weight() == 3 && entry.seconds() > 0 && entry.seconds() < 1),
        first.toString());
    advise.run();
    assertEquals(first, read(data.source()));
  }

  @Test
  void eachObstacleComesWithItsCure() {
    Postgres shop = Postgres.with(TABLES + "CREATE ROLE viewer LOGIN");
    assertTrue(
        failure(shop.url("viewer"))
            .contains("run CREATE EXTENSION pg_stat_statements in " + shop.name()));
    shop.run("CREATE EXTENSION pg_stat_statements; SELECT pg_stat_statements_reset()");
    assertTrue(failure(shop.url("postgres")).contains("Let the workload run first"));
    shop.run("select min(k) from sales");
    assertTrue(failure(shop.url("viewer")).contains("GRANT pg_read_all_stats TO viewer"));
    shop.runAs("viewer", "select sum(k) from sales");
    assertEquals(1, read(shop.url("viewer")).size());
    assertTrue(notes.toString().contains("GRANT pg_read_all_stats TO viewer"));
    shop.run("GRANT pg_read_all_stats TO viewer");
    assertEquals(2, read(shop.url("viewer")).size());
    assertTrue(failure(null).contains("PostgreSQL"));
  }
}
