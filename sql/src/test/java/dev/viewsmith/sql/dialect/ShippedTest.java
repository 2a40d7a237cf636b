package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.Engine;
import dev.viewsmith.sql.JdbcEngine;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ShippedTest {
  @Test
  void duckDbListsAreTheEnginesOwn() throws IOException {
    check(
        "duckdb",
        "SELECT keyword_name || CASE WHEN bool_or(keyword_category IN ('reserved',"
            + " 'type_function')) THEN '' ELSE '?' END FROM duckdb_keywords() WHERE"
            + " keyword_category <> 'unreserved' GROUP BY keyword_name");
  }

  @Test
  void postgresListsAreTheEnginesOwn() throws IOException {
    check(
        "postgres",
        "SELECT word || CASE WHEN catcode = 'C' THEN '?' ELSE '' END FROM pg_get_keywords() WHERE"
            + " catcode <> 'U'");
  }

  private static void check(String name, String keywords) throws IOException {
    try (Engine engine = JdbcEngine.open(name)) {
      Shipped.check(
          name + ".words", engine.rows(keywords).stream().map(row -> row.get(0)).sorted().toList());
      Shipped.check(
          name + ".functions", ((BaseDialect) engine.dialect()).catalog(engine).functions());
    }
  }
}
