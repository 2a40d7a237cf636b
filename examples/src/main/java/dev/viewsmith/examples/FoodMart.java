package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * FoodMart, as Pentaho and Julian Hyde publish it (net.hydromatic:foodmart-data-json, Apache-2.0).
 */
final class FoodMart {
  private static final List<String> TABLES =
      List.of(
          "sales_fact_1997",
          "time_by_day",
          "customer",
          "store",
          "promotion",
          "product",
          "product_class");

  private FoodMart() {}

  static void write(ExampleFolder folder, Map<String, Double> settings) throws IOException {
    for (String table : TABLES) {
      try (InputStream in = open(table + ".json")) {
        folder.table(table, in);
      }
    }
    folder.text("queries.sql", queries());
    folder.resource("foodmart.yaml", Example.CUBE_FILE);
  }

  /** Returns Mondrian's aggregate queries on the 1997 sales (net.hydromatic:foodmart-queries). */
  private static String queries() throws IOException {
    Pattern aggregate = Pattern.compile("(?i)\\b(sum|count|avg|min|max)\\(");
    StringBuilder queries = new StringBuilder();
    try (JsonParser parser = new ObjectMapper().createParser(open("queries.json"))) {
      while (parser.nextToken() != null) {
        if (parser.currentToken() == JsonToken.VALUE_STRING && "sql".equals(parser.currentName())) {
          String sql = parser.getText().strip().replaceAll("\\s+", " ");
          if (sql.contains("\"sales_fact_1997\"") && aggregate.matcher(sql).find()) {
            queries.append(sql).append(";\n");
          }
        }
      }
    }
    return queries.toString();
  }

  private static InputStream open(String resource) {
    return requireNonNull(FoodMart.class.getClassLoader().getResourceAsStream(resource), resource);
  }
}
