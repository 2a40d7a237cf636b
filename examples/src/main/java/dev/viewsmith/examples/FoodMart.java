package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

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
    folder.resource("foodmart.yaml", Example.CUBE_FILE);
  }

  private static InputStream open(String resource) {
    return requireNonNull(FoodMart.class.getClassLoader().getResourceAsStream(resource), resource);
  }
}
