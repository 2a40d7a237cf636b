package dev.viewsmith.sql.export;

import static dev.viewsmith.sql.export.Design.assertStops;
import static dev.viewsmith.sql.export.Design.run;
import static dev.viewsmith.sql.export.Design.stale;
import static dev.viewsmith.sql.export.Design.value;
import static dev.viewsmith.sql.export.Scripts.Kind.CHECK;
import static dev.viewsmith.sql.export.Scripts.Kind.CREATE;
import static dev.viewsmith.sql.export.Scripts.Kind.DROP;
import static dev.viewsmith.sql.export.Scripts.Kind.REFRESH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import dev.viewsmith.sql.ir.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RightsTest {
  private static final AtomicInteger TESTS = new AtomicInteger();

  private final Engine engine = JdbcEngine.open("postgres");

  /**
   * All databases share the roles, so {@code @} in a statement stands for a prefix of this test's
   * own.
   */
  private final String prefix = "rights" + TESTS.incrementAndGet() + "_";

  @BeforeEach
  void fill() {
    engine.run(Design.SHOP);
  }

  @AfterEach
  void close() {
    engine.close();
  }

  private void given(String sql) {
    engine.run(sql.replace("@", prefix));
  }

  /** Returns the columns of a relation that a role can really read. */
  private String readable(String role, String relation) {
    List<String> columns = engine.run("SELECT * FROM " + relation).columns();
    given("SET ROLE @" + role);
    List<String> read = new ArrayList<>();
    for (String column : columns) {
      try {
        engine.run("SELECT " + column + " FROM " + relation);
        read.add(column);
      } catch (Engine.Failure e) {
        assertTrue(e.getMessage().contains("permission denied"), e.getMessage());
      }
    }
    engine.run("RESET ROLE");
    return read.equals(columns) ? "all" : String.join(" ", read);
  }

  private List<String> grantees(String relation) {
    return engine
        .rows(
            "SELECT DISTINCT grantee::regrole::text FROM pg_class AS c JOIN pg_attribute ON"
                + " attrelid = c.oid, aclexplode(relacl || attacl) WHERE c.oid = '"
                + relation
                + "'::regclass AND grantee <> relowner ORDER BY 1")
        .stream()
        .map(row -> row.get(0).equals("-") ? "PUBLIC" : row.get(0).substring(prefix.length()))
        .toList();
  }

  @Test
  void aRoleReadsTheColumnsWhoseSourcesItMayRead() {
    given(
        """
        CREATE ROLE @analyst; GRANT SELECT ON sales, stores TO @analyst;
        CREATE ROLE @guest; GRANT SELECT ON stores TO @guest; GRANT SELECT (product, qty) ON sales TO @guest;
        CREATE ROLE @local; GRANT SELECT ON sales TO @local; GRANT SELECT (region) ON stores TO @local;
        CREATE ROLE @stranger; GRANT SELECT ON stores TO @stranger; GRANT INSERT ON sales TO @stranger;
        ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO @stranger WITH GRANT OPTION;
        ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC
        """);
    Design.shop(engine).store("last_region", "max(stores.region)").create();
    assertEquals("all", readable("analyst", "by_both"));
    assertEquals("", readable("guest", "by_both"));
    assertEquals("product n sum_qty", readable("guest", "by_product"));
    assertEquals("", readable("local", "by_both"));
    assertEquals("n sum_qty max_price", readable("local", "total"));
    assertEquals("", readable("stranger", "total"));
    assertEquals(List.of("analyst", "guest", "local"), grantees("total"));
  }

  @Test
  void groupsComeBeforeTheirMembers() {
    given(
        """
        CREATE ROLE @ann; CREATE ROLE @both; CREATE ROLE @aloof NOINHERIT; CREATE ROLE @keeper;
        CREATE ROLE @sellers ROLE @ann, @both, @aloof; GRANT SELECT ON sales TO @sellers;
        CREATE ROLE @builders ROLE @both; GRANT SELECT ON stores TO @builders;
        ALTER TABLE sales OWNER TO @keeper
        """);
    Scripts scripts = Design.shop(engine).create();
    assertEquals(List.of("keeper", "sellers"), grantees("by_product"));
    assertEquals(List.of("both"), grantees("by_both"));
    assertEquals("all", readable("ann", "by_product"));
    assertEquals("", readable("aloof", "by_product"));
    given("GRANT SELECT ON sales, stores TO PUBLIC");
    run(engine, scripts, REFRESH);
    assertEquals(List.of("PUBLIC"), grantees("by_both"));
  }

  @Test
  void aRoleNeedsTheTablesSchemas() {
    given(
        "CREATE SCHEMA crm; ALTER TABLE stores SET SCHEMA crm; CREATE ROLE @analyst; GRANT SELECT"
            + " ON sales, crm.stores TO @analyst");
    Scripts scripts =
        new Design(engine)
            .join("stores", "crm.stores", "store", "id")
            .level("region", "stores.region")
            .view("by_region", null, "region")
            .create();
    assertEquals("", readable("analyst", "by_region"));
    given("GRANT USAGE ON SCHEMA crm TO @analyst");
    run(engine, scripts, REFRESH);
    assertEquals("all", readable("analyst", "by_region"));
  }

  @Test
  void aRefreshByAnOrdinaryOwnerFollowsTheTablesRights() {
    given(
        """
        CREATE ROLE @owner; GRANT CREATE ON SCHEMA public TO @owner; CREATE ROLE @analyst; CREATE ROLE @friend;
        GRANT SELECT ON sales, stores TO @owner, @analyst; SET ROLE @owner
        """);
    Scripts scripts = Design.shop(engine).create();
    given(
        """
        GRANT SELECT (n) ON by_both TO @friend; RESET ROLE;
        REVOKE SELECT ON sales FROM @analyst; GRANT SELECT (product) ON sales TO @analyst; SET ROLE @owner
        """);
    run(engine, scripts, REFRESH);
    engine.run("RESET ROLE");
    assertEquals(List.of(), grantees("by_both"));
    assertEquals("product n", readable("analyst", "by_product"));
  }

  @Test
  void otherRelationsAreReadWholeOrNotAtAll() {
    given(
        """
        CREATE ROLE @analyst; GRANT SELECT (product, price) ON sales TO @analyst;
        CREATE ROLE @guest; GRANT SELECT (product) ON sales TO @guest;
        ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO @guest;
        CREATE TABLE buckets (total float8); CREATE VIEW cells AS TABLE buckets
        """);
    Scripts scripts = Design.shop(engine).scripts();
    Map<Relation.Named, View> relations =
        Stream.of("buckets", "cells", "gone")
            .collect(Collectors.toMap(name -> Relation.Named.of(null, name), name -> View.of(0)));
    Scripts.rights(
            scripts.cubes().get(0),
            relations,
            scripts.cubes().get(0).star().expression("sum(price)"))
        .forEach(engine::run);
    assertEquals(List.of("analyst"), grantees("buckets"));
    assertEquals(List.of("analyst"), grantees("cells"));
  }

  @Test
  void aRestrictedTableIsRefusedWithTheCure() {
    engine.run("ALTER TABLE stores ENABLE ROW LEVEL SECURITY");
    Scripts scripts = Design.shop(engine).scripts();
    List<Runnable> exports =
        List.of(
            () -> scripts.statements(CREATE),
            () -> scripts.statements(REFRESH),
            () -> scripts.statements(CHECK),
            () -> new DbtProject(scripts.cubes().get(0)).files(),
            () -> new CalciteModel(scripts.cubes().get(0), engine.source(), 1));
    for (Runnable export : exports) {
      String message = assertThrows(InputException.class, export::run).getMessage();
      assertTrue(
          message.contains("row-level security") && message.contains("Take the join 'stores'"),
          message);
    }
    run(engine, scripts, DROP);
  }

  @Test
  void rowSecurityThatComesLaterClosesTheViews() {
    given(
        "CREATE ROLE @owner; GRANT CREATE ON SCHEMA public TO @owner; CREATE ROLE @clerk; GRANT"
            + " SELECT ON sales, stores TO @owner, @clerk; SET ROLE @owner");
    Scripts scripts = Design.shop(engine).create();
    engine.run(
        "RESET ROLE; ALTER TABLE sales ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON sales USING"
            + " (store = 1)");
    assertEquals(3, stale(engine, scripts).size());
    given("SET ROLE @owner");
    run(engine, scripts, REFRESH);
    assertEquals("600", value(engine, "SELECT n FROM total"));
    assertEquals(List.of(), grantees("total"));
    run(engine, scripts, DROP);
    assertStops(engine, scripts, CREATE, "row-level security");
  }

  @Test
  void rowSecurityUnderAPlainViewCountsToo() {
    engine.run("ALTER TABLE sales RENAME TO raw; CREATE VIEW sales AS TABLE raw");
    Scripts scripts = Design.shop(engine).create();
    run(engine, scripts, REFRESH);
    engine.run("ALTER TABLE raw ENABLE ROW LEVEL SECURITY");
    assertEquals(3, stale(engine, scripts).size());
  }
}
