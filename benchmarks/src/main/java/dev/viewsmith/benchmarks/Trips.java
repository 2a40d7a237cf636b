package dev.viewsmith.benchmarks;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A made-up star of taxi trips, and random queries on it. No example and no other benchmark has
 * this data, so constants that are fitted on it are not fitted to them.
 */
final class Trips {
  /** The smaller tables of trips stand for views. */
  static final List<String> FACTS = List.of("trips", "some_trips", "few_trips", "last_trips");

  private static final List<String> KEYS =
      List.of(
          "t.kind",
          "t.city",
          "t.seats",
          "t.km",
          "t.driver",
          "t.rider",
          "date_trunc('month', t.started)",
          "CAST(t.started AS date)",
          "extract(hour FROM t.started)",
          "floor(t.fare / 10)",
          "z.borough",
          "z.name",
          "d.fleet",
          "d.grade",
          "r.plan",
          "r.town");
  private static final List<String> AGGREGATES =
      List.of(
          "count(*)",
          "sum(t.km)",
          "sum(t.fare)",
          "avg(t.fare)",
          "max(t.tip)",
          "sum(t.km * t.seats)",
          "sum(t.tip)",
          "sum(CASE WHEN t.seats > 3 THEN t.fare END)");
  private static final Map<String, String> JOINS =
      Map.of(
          "z",
          "zones z ON z.id = t.zone",
          "d",
          "drivers d ON d.id = t.driver",
          "r",
          "riders r ON r.id = t.rider");

  private Trips() {}

  /** Returns SQL that DuckDB and PostgreSQL both run. */
  static List<String> tables(int trips) {
    List<String> sql =
        new ArrayList<>(
            List.of(
                "CREATE TABLE zones AS SELECT CAST(i AS int) AS id, 'Zone ' || i AS name, 'Borough"
                    + " ' || i % 6 AS borough FROM generate_series(0, 149) AS g(i)",
                "CREATE TABLE drivers AS SELECT CAST(i AS int) AS id, 'Fleet ' || i % 40 AS fleet,"
                    + " CAST(i / 40 AS int) % 5 AS grade FROM generate_series(0, 4999) AS g(i)",
                "CREATE TABLE riders AS SELECT CAST(i AS int) AS id, 'Plan ' || i % 3 AS plan,"
                    + " 'Town ' || i % 700 AS town FROM generate_series(0, "
                    + (trips / 10 - 1)
                    + ") AS g(i)"));
    for (int table = 0, rows = trips; table < FACTS.size(); table++, rows /= 12) {
      sql.add(
          "CREATE TABLE "
              + FACTS.get(table)
              + " AS SELECT CAST(i AS bigint) AS id, TIMESTAMP '2021-01-01' + CAST(i * 1.2e8 / "
              + rows
              + " AS int) * INTERVAL '1 second' AS started, "
              + draw(150)
              + " AS zone, "
              + draw(5000)
              + " AS driver, "
              + draw(trips / 10)
              + " AS rider, 'Kind ' || "
              + draw(5)
              + " AS kind, 'City ' || "
              + draw(300)
              + " AS city, "
              + draw(8)
              + " AS seats, "
              + draw(1000)
              + " AS km, CAST(200 * random() AS decimal(8, 2)) AS fare, 10 * random() AS tip FROM"
              + " generate_series(1, "
              + rows
              + ") AS g(i)");
    }
    return sql;
  }

  private static String draw(int values) {
    return "CAST(floor(" + values + " * random()) AS int)";
  }

  static List<String> queries(int count, long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, count)
        .mapToObj(i -> query(FACTS.get(Math.max(0, i % 5 - 1)), random))
        .toList();
  }

  private static String query(String facts, Random random) {
    String from = "TIMESTAMP '" + LocalDate.of(2021, 1, 1).plusDays(random.nextInt(1000)) + "'";
    List<String> filters =
        some(
            List.of(
                "t.kind = 'Kind 1'",
                "t.city IN ('City 7', 'City 70')",
                "t.km < " + random.nextInt(1000),
                "t.seats BETWEEN 2 AND 4",
                "t.started >= " + from,
                "t.started >= "
                    + from
                    + " AND t.started < "
                    + from
                    + " + INTERVAL '"
                    + (1 + random.nextInt(200))
                    + "' DAY",
                "t.rider < " + random.nextInt(2000),
                "z.borough = 'Borough 2'",
                "d.fleet = 'Fleet 9'",
                "d.grade <= 2",
                "r.plan = 'Plan 0'",
                "r.town = 'Town 5'"),
            random.nextInt(4),
            random);
    List<String> keys = some(KEYS, random.nextInt(4), random);
    if (keys.contains("t.rider") || keys.contains("t.driver")) {
      keys =
          keys.stream().filter(key -> key.endsWith("er") || key.equals("t.kind")).limit(2).toList();
    }
    String select =
        Stream.concat(keys.stream(), some(AGGREGATES, 1 + random.nextInt(3), random).stream())
            .collect(Collectors.joining(", "));
    String used = " " + select + " " + String.join(" ", filters);
    return "SELECT "
        + select
        + " FROM "
        + facts
        + " t"
        + new TreeMap<>(JOINS)
            .entrySet().stream()
                .filter(join -> used.contains(" " + join.getKey() + "."))
                .map(join -> " JOIN " + join.getValue())
                .collect(Collectors.joining())
        + (filters.isEmpty() ? "" : " WHERE " + String.join(" AND ", filters))
        + (keys.isEmpty()
            ? ""
            : " GROUP BY "
                + String.join(", ", keys)
                + " ORDER BY "
                + (keys.size() + 1)
                + " LIMIT 1000");
  }

  private static List<String> some(List<String> all, int count, Random random) {
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, count);
  }
}
