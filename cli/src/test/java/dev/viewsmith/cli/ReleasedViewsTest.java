package dev.viewsmith.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Views that users built with a release keep serving, and its plans keep making those views. */
class ReleasedViewsTest {
  private static final Path BUILT = Path.of("src/test/resources/released/built");
  private static final Path PLAN = BUILT.resolve("plan.json");

  /** Sums of floating-point numbers differ in later digits with the order of the rows. */
  private static final MathContext DIGITS = new MathContext(9);

  @Test
  void todaysRewritesAreAnsweredByTheReleasedViews() throws IOException, SQLException {
    JsonNode queries =
        Run.of("rewrite", PLAN, BUILT.resolve("queries.sql"), "--json").json().get("queries");
    assertEquals(11, queries.size());
    try (Connection tables = duckDb(tables());
        Connection views = releasedViews()) {
      for (JsonNode query : queries) {
        assertTrue(query.path("view").isTextual(), query.toString());
        assertEquals(
            answer(tables, query.get("sql").asText()),
            answer(views, query.get("rewritten").asText()),
            query.toString());
      }
    }
  }

  @Test
  void todaysExportMakesTheReleasedViews() throws IOException, SQLException {
    String columns =
        "SELECT table_name, ordinal_position, column_name, data_type FROM"
            + " information_schema.columns WHERE starts_with(table_name, 'shop_')";
    try (Connection released = releasedViews();
        Connection today = duckDb(Run.of("export", PLAN, "--to", "duckdb").text())) {
      assertEquals(answer(released, columns), answer(today, columns));
      List<String> names = answer(released, "SHOW TABLES").rows();
      assertEquals(9, names.size());
      for (String name : names) {
        assertEquals(answer(released, "FROM " + name), answer(today, "FROM " + name), name);
      }
    }
  }

  @Test
  void theReleasedViewsAreReviewedAndMigrated(@TempDir Path folder)
      throws IOException, SQLException {
    Path log =
        Files.writeString(
            folder.resolve("log.sql"),
            Files.readAllLines(BUILT.resolve("queries.sql")).get(1)
                + "select product, max(qty) from sales group by 1;");
    Path plan = folder.resolve("plan.json");
    String text =
        Run.of(
                "advise",
                BUILT.resolve("cube.yaml"),
                "--workload",
                log,
                "--cost",
                "rows",
                "--budget",
                "100%",
                "--from",
                PLAN,
                "--out",
                plan)
            .text();
    assertTrue(
        text.matches(
            """
            (?s).*
            Keep +shop_by_\\w+
            Add +shop_by_product\\w*
            Drop +shop_.*--script migrate.*\
            """),
        text);
    try (Connection views =
        duckDb(
            tables()
                + Files.readString(BUILT.resolve("views.sql"))
                + Run.of("export", plan, "--to", "duckdb", "--script", "migrate").text())) {
      assertEquals(5, answer(views, "SHOW TABLES").rows().size());
      for (JsonNode query : Run.of("rewrite", plan, log, "--json").json().get("queries")) {
        assertEquals(
            answer(views, query.get("sql").asText()),
            answer(views, query.get("rewritten").asText()));
      }
    }
  }

  private static String tables() throws IOException {
    return Files.readString(BUILT.resolve("tables.sql")).replace("FOLDER", BUILT.toString());
  }

  /** Returns a database with the views alone, so that no rewrite can fall back on the tables. */
  private static Connection releasedViews() throws IOException, SQLException {
    return duckDb(
        tables()
            + Files.readString(BUILT.resolve("views.sql"))
            + "DROP TABLE sales; DROP TABLE stores; DROP TABLE products");
  }

  private static Connection duckDb(String script) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:duckdb:");
    try (Statement statement = connection.createStatement()) {
      statement.execute(script);
    }
    return connection;
  }

  /** A result's names and types, and its rows in sorted order. */
  private record Answer(List<String> columns, List<String> rows) {}

  private static Answer answer(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      ResultSetMetaData heading = result.getMetaData();
      Answer answer = new Answer(new ArrayList<>(), new ArrayList<>());
      for (int i = 1; i <= heading.getColumnCount(); i++) {
        answer.columns().add(heading.getColumnLabel(i) + " " + heading.getColumnTypeName(i));
      }
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= heading.getColumnCount(); i++) {
          row.add(
              result.getObject(i) instanceof Double number
                  ? new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString()
                  : result.getString(i));
        }
        answer.rows().add(String.join(" | ", row));
      }
      Collections.sort(answer.rows());
      return answer;
    }
  }
}
