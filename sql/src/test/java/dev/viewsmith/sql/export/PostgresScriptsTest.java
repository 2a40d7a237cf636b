package dev.viewsmith.sql.export;

import static dev.viewsmith.sql.export.Design.assertStops;
import static dev.viewsmith.sql.export.Design.run;
import static dev.viewsmith.sql.export.Design.stale;
import static dev.viewsmith.sql.export.Design.value;
import static dev.viewsmith.sql.export.Scripts.Kind.CREATE;
import static dev.viewsmith.sql.export.Scripts.Kind.DROP;
import static dev.viewsmith.sql.export.Scripts.Kind.REFRESH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.table.Table;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class PostgresScriptsTest {
  private static final String LONG_TEXT =
      "(SELECT string_agg(md5(i::text), '') FROM generate_series(1, 120) AS g (i))";

  private final JdbcEngine engine = JdbcEngine.open("postgres");
  private final JdbcEngine other = engine.anotherSession();

  @BeforeEach
  void fill() {
    engine.run(Design.SHOP);
  }

  @AfterEach
  void close() {
    other.close();
    engine.close();
  }

  /** Starts some work, and commits the other session once that work waits for it. */
  private void behindTheOtherSession(Runnable work) {
    CompletableFuture<Void> running = CompletableFuture.runAsync(work);
    while (!running.isDone()) {
      if (!other
          .rows(
              "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY"
                  + " (pg_blocking_pids(pid))")
          .isEmpty()) {
        break;
      }
    }
    other.run("COMMIT");
    running.join();
  }

  @Test
  void aScriptWaitsForALoadThatTruncates() {
    Scripts scripts = Design.shop(engine).scripts();
    for (Scripts.Kind kind : List.of(CREATE, REFRESH)) {
      other.run("BEGIN; TRUNCATE sales; INSERT INTO sales VALUES (1, 'tea', 3, 1)");
      behindTheOtherSession(() -> run(engine, scripts, kind));
      assertEquals("3", value(engine, "SELECT sum_qty FROM total"));
    }
  }

  @Test
  void aTruncatedTableThatWasNotLockedStopsTheScript() {
    Scripts scripts =
        Design.shop(engine)
            .describing(
                table ->
                    new Table(table.location(), null, table.name(), table.columns(), List.of()))
            .create();
    assertFalse(Design.text(scripts, REFRESH).contains("LOCK "));
    other.run("BEGIN; TRUNCATE sales; INSERT INTO sales VALUES (1, 'tea', 3, 1)");
    behindTheOtherSession(() -> assertStops(engine, scripts, REFRESH, "Run the script again"));
    assertEquals("600", value(engine, "SELECT sum_qty FROM total"));
  }

  @Test
  void guardsAndViewsReadOneSnapshot() {
    Scripts scripts = Design.shop(engine).view("by_region", null, "region").scripts();
    engine.run("BEGIN");
    for (String statement : scripts.statements(CREATE)) {
      engine.run(statement);
      if (statement.startsWith("DO") || statement.startsWith("CREATE")) {
        other.run(
            "INSERT INTO stores VALUES (1, 'west'); INSERT INTO sales VALUES (1, 'tea', 1, 1)");
      }
    }
    engine.run("COMMIT");
    assertEquals(
        List.of(List.of("600", "600")),
        engine.rows("SELECT (SELECT sum(n) FROM by_both), sum(n) FROM by_region"));
    assertEquals("read committed", value(engine, "SHOW transaction_isolation"));
  }

  @Test
  void aSecondRefreshStopsWhileTheFirstRunsAndIfItsSnapshotIsOlder() {
    engine.run("DELETE FROM sales WHERE product IS NULL");
    Scripts scripts =
        new Design(engine).level("product", "product").view("by_product", null, "product").create();
    // No unique index keeps a new group with a NULL key from being added twice.
    engine.run("INSERT INTO sales VALUES (1, NULL, 1, 1)");
    other.run("BEGIN; " + String.join(";\n", scripts.statements(REFRESH)));
    assertStops(engine, scripts, REFRESH, "Another refresh");
    engine.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    other.run("COMMIT");
    assertStops(engine, scripts, REFRESH, "Another refresh");
    assertEquals("3", value(engine, "SELECT count(*) FROM by_product"));
    other.run("BEGIN; " + String.join(";\n", scripts.statements(REFRESH)) + "; ROLLBACK");
    run(engine, scripts, REFRESH);
    assertEquals(List.of(), stale(engine, scripts));
  }

  @Test
  void aRefreshAfterASwapSaysToCreateTheViewsAgain() {
    Scripts scripts = Design.shop(engine).create();
    engine.run(
        "ALTER TABLE sales RENAME TO sales_old; CREATE TABLE sales AS SELECT store, product, 5 AS"
            + " qty, price FROM sales_old");
    assertStops(engine, scripts, REFRESH, "create them again");
    run(engine, scripts, DROP);
    run(engine, scripts, CREATE);
    assertEquals("3000", value(engine, "SELECT sum_qty FROM total"));
  }

  private String indexes(String view) {
    return value(engine, "SELECT count(*) FROM pg_indexes WHERE tablename = '" + view + "'");
  }

  @Test
  void longTextCostsAViewOnlyTheIndexesThatCannotHoldIt() {
    engine.run("INSERT INTO sales VALUES (1, " + LONG_TEXT + ", 1, 1)");
    Scripts scripts = Design.shop(engine).create();
    assertEquals(
        List.of("product", "region", "n", "sum_qty", "max_price"),
        engine.run("SELECT * FROM by_both").columns());
    assertEquals("1", indexes("by_both"));
    run(engine, scripts, REFRESH);
    engine.run("DELETE FROM sales WHERE length(product) > 9");
    run(engine, scripts, REFRESH);
    assertEquals("2", indexes("by_both"));
    engine.run("INSERT INTO sales VALUES (1, " + LONG_TEXT + ", 1, 1)");
    run(engine, scripts, REFRESH);
    assertEquals("1", indexes("by_both"));
    assertEquals(List.of(), stale(engine, scripts));
  }

  @Test
  void aRefreshDoesNotWaitForReaders() {
    Scripts scripts = Design.shop(engine).create();
    other.run("BEGIN; SELECT * FROM by_both, by_product, total");
    engine.run("SET lock_timeout = '5s'; INSERT INTO sales VALUES (1, 'tea', 1, 1)");
    run(engine, scripts, REFRESH);
    assertEquals(List.of(), stale(engine, scripts));
  }

  @Test
  void aViewOfMoreLevelsThanAnIndexTakesHasRowNumbers() {
    Design design = new Design(engine);
    String[] levels =
        IntStream.rangeClosed(0, ViewSql.MOST_INDEX_COLUMNS)
            .mapToObj(i -> "l" + i)
            .toArray(String[]::new);
    IntStream.range(0, levels.length)
        .forEach(i -> design.level(new Level.OfSql(levels[i], "store + " + i)));
    Scripts scripts = design.view("wide", null, levels).create();
    run(engine, scripts, REFRESH);
    assertEquals("4", value(engine, "SELECT max(viewsmith_row) FROM wide"));
    assertEquals(List.of(), stale(engine, scripts));
  }

  @Test
  void aSystemColumnsNameIsRefused() {
    Scripts scripts = Design.shop(engine).store("xmax", "max(qty)").scripts();
    assertTrue(
        assertThrows(InputException.class, () -> scripts.statements(CREATE))
            .getMessage()
            .contains("'xmax'"));
  }

  @Test
  void viewsOfTheLastReleaseAreRefreshedCheckedAndDropped() {
    engine.run(
        """
        CREATE MATERIALIZED VIEW by_both AS SELECT product, region, count(*) AS n, sum(qty) AS sum_qty, max(price) AS max_price
          FROM sales LEFT JOIN stores ON store = id GROUP BY 1, 2;
        CREATE UNIQUE INDEX ON by_both (product, region);
        CREATE MATERIALIZED VIEW by_product AS SELECT product, CAST(coalesce(sum(n), 0) AS BIGINT) AS n, sum(sum_qty) AS sum_qty, max(max_price) AS max_price
          FROM by_both GROUP BY 1;
        CREATE UNIQUE INDEX ON by_product (product);
        CREATE MATERIALIZED VIEW total AS SELECT CAST(coalesce(sum(n), 0) AS BIGINT) AS n, sum(sum_qty) AS sum_qty, max(max_price) AS max_price
          FROM by_product;
        CREATE UNIQUE INDEX ON total (n);
        """);
    Scripts scripts =
        Design.shop(engine)
            .describing(
                table ->
                    new Table(table.location(), null, table.name(), table.columns(), List.of()))
            .scripts();
    engine.run("INSERT INTO sales VALUES (1, " + LONG_TEXT + ", 1, 1)");
    run(engine, scripts, REFRESH);
    assertEquals(List.of(), stale(engine, scripts));
    run(engine, scripts, DROP);
    assertEquals("0", value(engine, "SELECT count(*) FROM pg_matviews"));
  }
}
