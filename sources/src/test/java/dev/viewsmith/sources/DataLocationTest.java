package dev.viewsmith.sources;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.api.RunException;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataLocationTest {
  @TempDir Path folder;
  private final Notes notes = new Notes();

  private DataLocation data(String... arguments) {
    return DataLocation.of(List.of(arguments), folder, null);
  }

  private Catalog open(DataLocation data, String log) {
    return data.open(
        Arrays.stream(log.split(";", -1))
            .map(sql -> new LoggedQueries.Entry(sql, 1, null))
            .toList(),
        null,
        notes);
  }

  /**
   * Returns the locations of the log's tables, once the log has run on them and a cube's references
   * have opened the same tables again.
   */
  private List<String> tables(DataLocation data, String log, String runnable) {
    try (Catalog catalog = open(data, log);
        Catalog again =
            Source.catalog(
                data.folder(),
                data.source(),
                data.driver(),
                catalog.tables().stream().map(catalog::reference).toList(),
                Progress.NONE)) {
      assertEquals(catalog.tables(), again.tables());
      Arrays.stream(runnable.split(";", -1)).forEach(again.database()::query);
      return catalog.tables().stream().map(Table::location).toList();
    }
  }

  private List<String> tables(DataLocation data, String log) {
    return tables(data, log, log);
  }

  private static void fails(Executable work, String... words) {
    String message = assertThrows(InputException.class, work).getMessage();
    assertTrue(
        Arrays.stream(words).allMatch(message::contains) && !message.contains("hunter"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"shop.duckdb", "shop.db", "shop", "shop.csv"})
  void aDuckDbFileIsKnownByItsHeader(String name) throws IOException {
    new Scratch(folder)
        .sql(
            """
            ATTACH 'DIR/made.duckdb' AS made; USE made; CREATE SCHEMA mart; CREATE SCHEMA old;
            CREATE TABLE Sales AS SELECT 1 AS "a.b"; CREATE TABLE unused(a int); CREATE TABLE recent(a int);
            CREATE TABLE old.sales(b int); CREATE TABLE mart.orders(c int); CREATE TABLE "odd.name"(d int);
            CREATE TABLE gone(e int); CREATE VIEW broken AS FROM gone; DROP TABLE gone\
            """);
    Files.move(folder.resolve("made.duckdb"), folder.resolve(name));
    assertTrue(DataLocation.isData(folder.resolve(name).toString()));
    String log =
        "with recent as (select \"a.b\" from SALES) select * from recent, old.sales; select (select"
            + " max(c) from orders) from \"odd.name\", mart.orders";
    assertEquals(
        List.of("Sales", "old.sales", "orders", "\"odd.name\""),
        tables(data(name), log + "; select 1 from broken, missing; not sql", log));
    assertTrue(notes.toString().startsWith("Skipped broken"), notes.toString());
  }

  @Test
  void aFoldersFilesAndSubFoldersAreTables() {
    new Scratch(folder)
        .write("lake/t1.csv", "a\n1\n")
        .write("lake/t2.csv", "b.c\n1\n")
        .write("lake/broken.parquet", "never read")
        .write("lake/events.json", "{\"e\": 1}\n")
        .write("lake/v1.2.csv", "f\n1\n")
        .write("lake/orders/1.csv", "d\n1\n")
        .write("lake/orders/2.csv", "d\n2\n");
    assertEquals(
        List.of("lake/t2.csv", "lake/orders", "lake/events.json", "lake/v1.2.csv"),
        tables(
            data("lake"),
            "select \"b.c\" from T2, orders; select 1 from mart.orders, events, \"v1.2\""));
    assertEquals(List.of("lake/orders"), tables(data("lake/orders"), "from orders"));
    assertEquals(
        List.of("lake/t1.csv", "lake/orders/*.csv"),
        tables(
            data("lake/t1.csv", "lake/t2.csv", "lake/orders/*.csv"), "select 1 from t1, orders"));
    assertEquals("", notes.toString());
    assertEquals(List.of("lake/t1.csv"), tables(data("lake/t1.csv"), "select a from sales"));
    assertEquals(List.of("lake/orders"), tables(data("lake/orders"), "select d from sales"));
    assertTrue(notes.toString().startsWith("Took lake/t1.csv for the table sales."));
  }

  @Test
  void mistakesNameTheirCauseAndNoPassword() {
    new Scratch(folder)
        .write("a.csv", "x\n1\n")
        .write("a.tsv", "x\n1\n")
        .write("b.duckdb", "text")
        .write("empty/notes.md", "");
    fails(() -> data("c.csv"), "no file or folder c.csv");
    fails(() -> open(data(), "from a"), "Name the data");
    fails(() -> open(data("."), "from a"), "a.csv or a.tsv");
    fails(() -> open(data("."), "from sales"), "reads sales", "has only a");
    fails(() -> open(data("."), "select 1"), "no query that reads a table");
    fails(() -> open(data("empty"), "from a"), "empty holds no CSV");
    fails(() -> open(data("b.duckdb"), "from a"), "Cannot open", "b.duckdb");
    fails(() -> data("a.csv", "postgres://me:hunter2@127.0.0.1/shop"), "name nothing beside it");
    fails(() -> data("mysql://me:hunter2@127.0.0.1/shop"), "mysql://", "jdbc:");
  }

  @Test
  void postgresNamesFollowTheSearchPathAndTheRolesRights() {
    Postgres shop =
        Postgres.with(
            """
            CREATE ROLE analyst LOGIN; CREATE SCHEMA analyst AUTHORIZATION analyst; CREATE SCHEMA archive; CREATE SCHEMA mart;
            CREATE TABLE sales(a int); CREATE TABLE "Sales"(b int); CREATE TABLE archive.sales(c int);
            CREATE TABLE mart.orders("d.e" int); CREATE TABLE mart.twin(f int); CREATE TABLE archive.twin(f int);
            GRANT USAGE ON SCHEMA mart, archive TO analyst;
            GRANT SELECT ON ALL TABLES IN SCHEMA public, mart, archive TO analyst; CREATE TABLE payroll(g int)\
            """);
    DataLocation data = data(shop.url("analyst:hunter2"));
    String log =
        "select a, b, c from SALES, \"Sales\", archive.sales s; select \"d.e\" from orders,"
            + " public.sales, pg_class";
    assertEquals(
        List.of("sales", "Sales", "archive.sales", "orders"),
        tables(data, "select 1 from payroll, twin;" + log, log));
    assertTrue(
        notes
            .toString()
            .matches("(?s).*archive.twin or mart.twin.*Skipped payroll.*permission denied.*"),
        notes.toString());
    assertFalse(data.toString().contains("hunter2"));
    fails(() -> open(data, "select 1 from payroll"), "payroll", "permission denied");
    fails(
        () -> Source.catalog(folder, data.source(), null, List.of(TableRef.of("twin")), notes),
        "archive.twin or mart.twin");
    try (Catalog all = Source.catalog(folder, data.source(), null, List.of(), notes)) {
      assertEquals(List.of("Sales", "sales"), all.tables().stream().map(Table::location).toList());
    }
    assertEquals(
        List.of("twin"),
        tables(data(shop.url("analyst") + "?currentSchema=mart"), "select f from twin"));
  }

  @Test
  void tablesOutsidePublicAreFoundWithTheSessionsZone() {
    Postgres shop =
        Postgres.with(
            "CREATE ROLE clerk LOGIN; CREATE SCHEMA mart AUTHORIZATION clerk; SET ROLE clerk;"
                + " CREATE TABLE mart.orders(a int)");
    shop.run(
        "ALTER DATABASE "
            + shop.name()
            + " SET timezone = 'Asia/Tokyo'; ALTER ROLE clerk SET timezone = 'europe/paris'");
    Map.of("postgres", "Asia/Tokyo", "clerk", "Europe/Paris")
        .forEach(
            (role, zone) -> {
              try (Catalog all = Source.catalog(folder, shop.url(role), null, List.of(), notes)) {
                assertEquals(List.of("mart"), all.tables().stream().map(Table::schema).toList());
                assertEquals(zone, all.timeZone());
              }
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300})
  void aRolesTimeLimitIsNamedWithItsCure(int milliseconds) {
    String role = "hasty" + milliseconds;
    Postgres shop =
        Postgres.with(
            "CREATE ROLE %1$s LOGIN SUPERUSER; ALTER ROLE %1$s SET statement_timeout = %2$d; CREATE VIEW slow AS SELECT 1 AS a FROM pg_sleep(0.4)"
                .formatted(role, milliseconds));
    String cube = "fact: slow\ndimensions: {a: a}\nsource: " + shop.url(role);
    String message =
        assertThrows(RunException.class, () -> new Scratch(folder).counts(cube)).getMessage();
    String cure = message.replaceFirst(".*statement_timeout.* add (\\S+) to the URL.*", "$1");
    try (Source source = new Scratch(folder).open(cube + "?" + cure)) {
      assertEquals(1, source.database().query("SELECT a FROM slow").number(0));
    }
  }
}
