package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import java.util.Map;

/** The examples that are a DuckDB file and a log, with no cube file. */
final class Databases {
  static final Example SHOP =
      new Example(
          "shop",
          "A web shop's orders and refunds, with its dashboards' queries and no cube file",
          Map.of("rows", 2e6),
          "shop.duckdb",
          (folder, settings) -> {
            folder.database(
                "shop.duckdb",
                ExampleFolder.read("shop-tables.sql")
                    .replace(
                        "{rows}",
                        String.valueOf(requireNonNull(settings.get("rows")).longValue())));
            folder.resource("shop.sql", Example.LOG_FILE);
          });

  private Databases() {}
}
