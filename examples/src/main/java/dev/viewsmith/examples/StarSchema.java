package dev.viewsmith.examples;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * The Star Schema Benchmark of O'Neil, O'Neil and Chen, from a generator of our own. Its tables
 * have the benchmark's sizes and hierarchies, and made-up names for places. Results on it are not
 * official ones.
 */
final class StarSchema {
  static final Example EXAMPLE =
      new Example(
          "ssb",
          "The Star Schema Benchmark's tables and 13 queries, with no cube file",
          Map.of("scale", 0.1),
          "ssb.duckdb",
          (folder, settings) -> {
            folder.database(
                "ssb.duckdb",
                fill(
                    ExampleFolder.read("ssb-tables.sql"),
                    sizes(requireNonNull(settings.get("scale")))));
            folder.text(Example.LOG_FILE, log(ExampleFolder.read("ssb.sql")));
          });

  private static final int ROUNDS = 4;
  private static final int CITIES = 250;
  private static final Pattern BLANK = Pattern.compile("\\{(\\w+)}");

  private StarSchema() {}

  /** Parts grow with the logarithm of the scale, and the other tables with the scale itself. */
  private static Map<String, Object> sizes(double scale) {
    return Map.of(
        "lineorders", Math.round(6e6 * scale),
        "customers", Math.round(30_000 * scale),
        "suppliers", Math.round(2000 * scale),
        "parts",
            Math.round(
                200_000 * (scale < 1 ? scale : 1 + Math.floor(Math.log(scale) / Math.log(2)))));
  }

  private static String log(String queries) {
    Random random = new Random(1);
    StringBuilder log =
        new StringBuilder(
            "-- The 13 queries of O'Neil, O'Neil and Chen's Star Schema Benchmark, each round with"
                + " other constants.\n"
                + "-- The data is made up, and results on it are not official ones.\n");
    for (int round = 1; round <= ROUNDS; round++) {
      log.append("\n-- Round ").append(round).append('\n').append(fill(queries, constants(random)));
    }
    return log.toString();
  }

  /** Draws constants that keep the benchmark's shares of the facts. */
  private static Map<String, Object> constants(Random random) {
    int year = 1992 + random.nextInt(6);
    YearMonth month = YearMonth.of(year, 1 + random.nextInt(12));
    int discount = random.nextInt(9);
    int quantity = 1 + random.nextInt(41);
    int city = random.nextInt(CITIES);
    int maker = 1 + random.nextInt(4);
    String category = "MFGR#" + maker + (1 + random.nextInt(5));
    int brand = 10 + random.nextInt(33);
    return Map.ofEntries(
        Map.entry("year", year),
        Map.entry("nextYear", year + 1),
        Map.entry("monthNumber", 100 * year + month.getMonthValue()),
        Map.entry("month", month.format(DateTimeFormatter.ofPattern("MMMyyyy", Locale.US))),
        Map.entry("week", 1 + random.nextInt(52)),
        Map.entry("discounts", discount + " AND " + (discount + 2)),
        Map.entry("quantities", quantity + " AND " + (quantity + 9)),
        Map.entry("halfQuantity", 24 + random.nextInt(3)),
        Map.entry("region", "REGION" + city / 50),
        Map.entry("nation", String.format(Locale.ROOT, "NATION%02d", city / 10)),
        Map.entry("city", String.format(Locale.ROOT, "CITY%03d", city)),
        Map.entry(
            "otherCity", String.format(Locale.ROOT, "CITY%03d", city / 10 * 10 + (city + 4) % 10)),
        Map.entry("maker", "MFGR#" + maker),
        Map.entry("otherMaker", "MFGR#" + (maker + 1)),
        Map.entry("category", category),
        Map.entry("brand", category + brand),
        Map.entry("lastBrand", category + (brand + 7)));
  }

  private static String fill(String template, Map<String, Object> values) {
    return BLANK
        .matcher(template)
        .replaceAll(blank -> requireNonNull(values.get(blank.group(1))).toString());
  }
}
