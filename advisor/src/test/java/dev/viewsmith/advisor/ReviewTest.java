package dev.viewsmith.advisor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Advice from an earlier plan, and the script that follows it, on real engines. */
class ReviewTest {
  private static final String BY_CHANNEL =
      "select channel, sum(amount) from orders where placed >= '2024-02-10' group by 1";
  private static final String BY_REGION =
      "select region, channel, sum(amount) from orders join customers c on customer = c.id group by"
          + " 1, 2";
  private static final String BY_REASON = "select reason, sum(amount) from refunds group by 1";
  private static final String BY_CUSTOMER = "select customer, max(amount) from orders group by 1";
  private static final AdviceRequest ROWS =
      AdviceRequest.defaults().withCost("rows").withBudget(Budget.parse("50%"));

  @TempDir Path folder;

  private int logs;

  private Path log(String... queries) {
    Path file = folder.resolve("log" + logs++ + ".sql");
    Disk.write(file, String.join(";\n", queries));
    return file;
  }

  /** Draws cubes from some queries, and returns their plan as it is read back. */
  private Plan drawn(Retail retail, AdviceRequest request, String... queries) {
    try (Advisor advisor =
        Advisor.open(List.of(retail.url()), List.of(log(queries)), Progress.NONE)) {
      advisor.advise(request).save(folder.resolve("drawn.json"));
    }
    return Plan.read(folder.resolve("drawn.json"));
  }

  private static String script(Plan plan, String kind) {
    return plan.export(ExportRequest.to(plan.dialect()).withScript(kind)).text();
  }

  private static void run(Retail retail, String sql) throws SQLException {
    try (Connection connection = retail.connect()) {
      Engines.execute(connection, sql);
    }
  }

  private static List<Object> column(Connection connection, String sql, int position)
      throws SQLException {
    return Engines.query(connection, sql).rows().stream().map(row -> row.get(position)).toList();
  }

  private static Set<Object> views(Connection connection, String engine) throws SQLException {
    return Set.copyOf(
        column(
            connection,
            engine.equals("postgres")
                ? "SELECT matviewname FROM pg_matviews"
                : "SELECT table_name FROM duckdb_tables() WHERE table_name LIKE '%_by_%'",
            0));
  }

  /**
   * Migrates, and requires every other script and the rewrites to be right for what is then there.
   */
  private static void migrate(Retail retail, Plan plan, int served, String... queries)
      throws SQLException {
    try (Connection connection = retail.connect()) {
      Engines.execute(connection, script(plan, "migrate"));
      assertEquals(
          plan.views().stream().map(Plan.ChosenView::name).collect(Collectors.toSet()),
          views(connection, plan.dialect()));
      assertEquals(
          served,
          Engines.checkRewrites(connection, plan.rewrite(List.of(queries), plan.dialect())));
      Engines.execute(
          connection, "INSERT INTO orders VALUES (1, 'c1', timestamp '2024-03-01', 4);");
      Engines.execute(connection, script(plan, "refresh"));
      assertEquals(
          Collections.nCopies(plan.views().size(), true),
          column(connection, script(plan, "check"), 1));
      assertEquals(
          served,
          Engines.checkRewrites(connection, plan.rewrite(List.of(queries), plan.dialect())));
    }
  }

  private static void assertUnchanged(Plan old, Plan plan) {
    Plan.Changes changes = plan.changes().orElseThrow();
    assertEquals(List.of(List.of(), List.of()), List.of(changes.add(), changes.drop()));
    assertEquals(
        old.views().stream().map(Plan.ChosenView::name).collect(Collectors.toSet()),
        Set.copyOf(changes.keep()));
  }

  @ParameterizedTest
  @CsvSource({"duckdb, rows", "postgres, time"})
  void viewsThatPayAreKeptAndTheOthersChange(String engine, String cost)
      throws IOException, SQLException {
    Retail retail = Retail.in(engine, folder);
    AdviceRequest request = ROWS.withCost(cost);
    Plan old = drawn(retail, request, BY_CHANNEL, BY_REGION, BY_REASON);
    assertEquals(Optional.empty(), old.changes());
    run(retail, script(old, "create"));
    assertUnchanged(
        old,
        drawn(
            retail,
            request.withExisting(old),
            BY_CHANNEL.replace("02-10", "03-05"),
            BY_REGION,
            BY_REASON));

    Plan plan = drawn(retail, request.withExisting(old), BY_CHANNEL, BY_REGION, BY_CUSTOMER);
    Plan.Changes changes = plan.changes().orElseThrow();
    assertEquals(List.of("refunds_by_reason"), changes.drop());
    assertEquals(
        List.of(
            plan.queries().stream()
                .filter(query -> query.sql().equals(BY_CUSTOMER))
                .findFirst()
                .orElseThrow()
                .view()),
        changes.add());
    changes
        .keep()
        .forEach(
            name ->
                assertFalse(
                    script(plan, "migrate")
                        .matches("(?s).*(CREATE|DROP) [A-Z ]+\\S*\"" + name + "\".*"),
                    name));
    assertTrue(
        plan.warnings().toString().contains("No cube of this plan has the facts in refunds"),
        plan.warnings().toString());
    Plan.Cost lowered = plan.time().map(Plan.Time::cost).orElse(plan.cost());
    assertTrue(lowered.lowerBound() <= lowered.after() && lowered.after() < lowered.before());
    migrate(retail, plan, 3, BY_CHANNEL, BY_REGION, BY_CUSTOMER);

    assertEquals(
        Set.copyOf(changes.keep()),
        Set.copyOf(plan.replan(plan.request()).changes().orElseThrow().keep()));
    assertUnchanged(
        plan, drawn(retail, request.withExisting(plan), BY_CHANNEL, BY_REGION, BY_CUSTOMER));
    try (Connection connection = retail.connect()) {
      Engines.execute(connection, script(plan, "drop"));
      assertEquals(Set.of(), views(connection, engine));
    }
  }

  @Test
  void aKeptViewAnswersNothingThatItLacksAndKeepsItsName() throws IOException, SQLException {
    Retail retail = Retail.in("duckdb", folder);
    String sums = "select channel, sum(amount) from orders group by 1";
    String least = "select channel, min(amount) from orders group by 1";
    Plan old = drawn(retail, ROWS, sums);
    run(retail, script(old, "create"));

    Plan pinned =
        drawn(
            retail,
            ROWS.withExisting(old).withPinned(List.of("channel")).withMaxViews(1),
            sums,
            least);
    assertUnchanged(old, pinned);
    assertEquals(List.of(2.0, 1.0), List.of(pinned.outlook().calls(), pinned.outlook().served()));
    assertEquals(Retail.ORDERS + 3, pinned.cost().after());
    migrate(retail, pinned, 1, sums, least);

    Plan both = pinned.replan(pinned.request().withMaxViews(2));
    assertEquals(List.of("orders_by_channel"), both.changes().orElseThrow().keep());
    assertEquals(2, both.views().stream().map(Plan.ChosenView::name).distinct().count());

    Plan free = drawn(retail, ROWS.withExisting(old), sums, least);
    assertEquals(
        Optional.of(
            new Plan.Changes(
                List.of(), List.of("orders_by_channel"), List.of("orders_by_channel"))),
        free.changes());
    migrate(retail, free, 2, sums, least);
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void aViewOutlivesTheJoinsAndLevelsThatTheLogNoLongerHas(String engine)
      throws IOException, SQLException {
    Retail retail = Retail.in(engine, folder);
    run(retail, "INSERT INTO orders VALUES (99, 'c0', timestamp '2024-01-01', 1)");
    Plan old =
        drawn(
            retail,
            ROWS,
            "select region, date_trunc('month', placed), channel, sum(amount) from orders join"
                + " customers c on customer = c.id group by 1, 2, 3");
    assertTrue(old.views().get(0).levels().toString().contains("_matched"));
    run(retail, script(old, "create"));

    // The year is a new level, which the view has no column for.
    String byYear =
        "select date_trunc('year', placed), channel, sum(amount) from orders group by 1, 2";
    String byAmount = "select amount, count(*) from orders group by 1";
    Plan plan =
        drawn(
            retail,
            ROWS.withExisting(old).withBudget(Budget.parse("10%")),
            byYear,
            byAmount,
            "select customer, amount, channel, count(*) from orders group by 1, 2, 3");
    assertEquals(List.of(old.views().get(0).name()), plan.changes().orElseThrow().keep());
    assertEquals(List.of(), plan.changes().orElseThrow().drop());
    migrate(retail, plan, 3, byYear, byAmount, BY_REGION);
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "postgres"})
  void onlyPostgresRebuildsAViewWhoseParentGoes(String engine) throws IOException, SQLException {
    Retail retail = Retail.in(engine, folder);
    String child = "select channel, sum(amount) from orders group by 1";
    Plan old =
        retail.plan(
            ROWS.withWorkloads(
                List.of(
                    log(
                        child,
                        "select channel, placed::date, sum(amount) from orders group by 1, 2"))));
    String parent =
        old.views().stream()
            .filter(view -> view.name().equals("orders_by_channel"))
            .findFirst()
            .orElseThrow()
            .builtFrom();
    assertTrue(parent.startsWith("orders_by_"), parent);
    run(retail, script(old, "create"));

    Plan plan = retail.plan(ROWS.withExisting(old).withWorkloads(List.of(log(child))));
    List<String> name = List.of("orders_by_channel");
    assertEquals(
        engine.equals("postgres")
            ? new Plan.Changes(List.of(), name, List.of("orders_by_channel", parent))
            : new Plan.Changes(name, List.of(), List.of(parent)),
        plan.changes().orElseThrow());
    assertEquals(
        engine.equals("duckdb") ? 1 : 0,
        plan.export(ExportRequest.to("postgres").withScript("migrate")).warnings().size());
    migrate(retail, plan, 1, child);
  }

  @Test
  void aCubeFileDecidesWhatItsNamesMean() throws IOException, SQLException {
    Retail retail = Retail.in("files", folder);
    AdviceRequest request = ROWS.withWorkloads(List.of(log(BY_REGION, BY_REASON)));
    Plan old = retail.plan(request);
    Path orders = retail.cubes().get(0);
    Disk.write(
        orders,
        Files.readString(orders)
            .replace("{customers:", "{buyer:")
            .replace("customers.region", "buyer.region"));
    assertUnchanged(old, retail.plan(request.withExisting(old)));

    Disk.write(orders, Files.readString(orders).replace("sum(amount)", "sum(2 * amount)"));
    Plan plan = retail.plan(request.withExisting(old));
    List<String> rebuilt = List.of("orders_by_region_channel");
    assertEquals(
        new Plan.Changes(List.of("refunds_by_reason"), rebuilt, rebuilt),
        plan.changes().orElseThrow());
    assertTrue(plan.warnings().toString().contains("total now means something else"));
    try (Connection connection = Engines.withExport(old, "duckdb")) {
      Engines.execute(connection, script(plan, "migrate"));
      assertEquals(List.of(true, true), column(connection, script(plan, "check"), 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"duckdb, TABLE, VIEW", "postgres, MATERIALIZED VIEW, TABLE"})
  void anObjectThatIsNotOursStopsTheScript(String engine, String ours, String other)
      throws IOException, SQLException {
    Retail retail = Retail.in(engine, folder);
    Plan old = drawn(retail, ROWS, BY_REGION, BY_REASON);
    String migrate =
        script(drawn(retail, ROWS.withExisting(old), BY_REGION, BY_CUSTOMER), "migrate");
    assertTrue(migrate.lines().noneMatch(line -> line.matches(".*DROP.*CASCADE.*")));
    assertStops(retail, migrate, "is to be kept, but it is not there");

    run(
        retail,
        script(old, "create")
            + "CREATE TABLE copied AS SELECT * FROM refunds_by_reason; DROP "
            + ours
            + " refunds_by_reason");
    for (List<String> foreign :
        List.of(List.of(other, "*"), List.of(ours, "*, 1 AS theirs"), List.of(ours, "reason"))) {
      run(
          retail,
          "CREATE "
              + foreign.get(0)
              + " refunds_by_reason AS SELECT "
              + foreign.get(1)
              + " FROM copied");
      assertStops(retail, migrate, "refunds_by_reason is not the view that was planned");
      run(retail, "DROP " + foreign.get(0) + " refunds_by_reason");
    }
    // One that has gone already is no obstacle.
    run(retail, migrate + "SELECT * FROM orders_by_customer");
  }

  private static void assertStops(Retail retail, String script, String reason) {
    String message = assertThrows(SQLException.class, () -> run(retail, script)).getMessage();
    assertTrue(message.contains(reason), message);
  }

  @Test
  void addedAndKeptViewsGetTheTablesRights() throws IOException, SQLException {
    Retail retail = Retail.in("postgres", folder);
    Plan old = drawn(retail, ROWS, BY_CHANNEL);
    run(
        retail,
        script(old, "create")
            + "CREATE ROLE reviewer; GRANT SELECT (channel, placed, amount) ON orders TO reviewer");
    run(retail, script(drawn(retail, ROWS.withExisting(old), BY_CHANNEL, BY_CUSTOMER), "migrate"));
    run(retail, "SET ROLE reviewer; SELECT * FROM " + old.views().get(0).name());
    assertStops(retail, "SET ROLE reviewer; SELECT * FROM orders_by_customer", "permission denied");
  }

  @Test
  void keptViewsCountAgainstABudgetInBytes() throws IOException, SQLException {
    Retail retail = Retail.in("postgres", folder);
    Plan old = drawn(retail, ROWS.withBudget(Budget.parse("10MB")), BY_REGION, BY_REASON);
    Budget exact = Budget.parse(old.budget().used() + "B");
    assertUnchanged(
        old, drawn(retail, ROWS.withBudget(exact).withExisting(old), BY_REGION, BY_REASON));
    Plan less =
        drawn(
            retail,
            ROWS.withBudget(Budget.parse(old.budget().used() - 1 + "B")).withExisting(old),
            BY_REGION,
            BY_REASON);
    assertEquals(List.of("refunds_by_reason"), less.changes().orElseThrow().drop());
  }

  @Test
  void mistakesSayWhatToDo() throws IOException, SQLException {
    Retail retail = Retail.in("duckdb", folder);
    Plan old = retail.plan(ROWS);
    assertTrue(
        assertThrows(InputException.class, () -> script(old, "migrate"))
            .getMessage()
            .contains("--from"));
    Retail other = Retail.in("duckdb", Files.createDirectory(folder.resolve("other")));
    assertTrue(
        assertThrows(InputException.class, () -> other.plan(ROWS.withExisting(old)))
            .getMessage()
            .contains("Give a plan of the same data"));
  }
}
