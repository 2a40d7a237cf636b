package dev.viewsmith.sources;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Levels that are computed once for each key must be those of the joined facts. */
class JoinedLevelsTest {
  private static final String TABLES =
      """
      CREATE TABLE lands AS SELECT i AS id, 'land ' || repeat('x', CAST(i AS int)) AS land FROM generate_series(0, 3) AS s(i);
      CREATE TABLE shops AS SELECT i AS id, i % 5 AS land_id, nullif(i % 4, 0) AS size, 'kind ' || i % 3 AS kind,
        CASE WHEN i < 40 THEN CAST(i % 6 AS text) ELSE 'never reached' END AS floor FROM generate_series(1, 50) AS s(i);
      CREATE TABLE members AS SELECT 'm' || i % 10 AS id, CAST(i - i % 10 AS int) AS since, 'tier ' || i % 7 AS tier FROM generate_series(0, 29) AS s(i);
      CREATE TABLE sales AS SELECT nullif(i * i % 41 - 2, 7) AS shop, nullif('m' || i % 12, 'm3') AS member, i % 33 AS age
        FROM generate_series(1, 5000) AS s(i);
      CREATE VIEW flat AS SELECT shop, size, kind, land, coalesce(kind, 'none') AS known, CAST(floor AS int) AS storey, tier, age < size AS young
        FROM sales LEFT JOIN shops ON shop = shops.id LEFT JOIN lands ON land_id = lands.id
        LEFT JOIN members ON member = members.id AND age >= since AND age < since + 10\
      """;

  private static final String STAR =
      """
      fact: sales
      joins:
        shops: {table: shops, keys: {shop: id}}
        lands: {table: lands, keys: {shops.land_id: id}}
        members: {table: members, keys: {member: id}, condition: age >= since and age < since + 10}
      dimensions:
        shop: [[shop, size], [shop, kind], [shop, land], [shop, {name: known, sql: "coalesce(kind, 'none')"}]]
        storey: {name: storey, sql: cast(floor as int)}
        tier: tier
        young: {name: young, sql: age < size}
      """;

  private static final String FLAT =
      """
      fact: flat
      dimensions: {shop: [[shop, size], [shop, kind], [shop, land], [shop, known]], storey: storey, tier: tier, young: young}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void countsSketchesAndWidthsAreThoseOfTheJoinedFacts(boolean live) {
    Scratch scratch = new Scratch(folder);
    if (!live) {
      scratch.sql("ATTACH 'DIR/shop.duckdb' AS shop; USE shop; " + TABLES);
    }
    String source =
        "source: "
            + (live ? Postgres.with(TABLES).url("postgres") : "jdbc:duckdb:shop.duckdb")
            + "\n";
    try (Source star = scratch.open(source + STAR);
        Source flat = scratch.open(source + FLAT)) {
      Levels levels = star.star().cube().levels();
      List<View> views =
          Stream.concat(
                  levels.groupings(0).stream(),
                  Stream.of("storey", "tier", "storey,kind", "tier,land,young")
                      .map(names -> levels.view(List.of(names.split(",", -1)))))
              .toList();
      Facts facts = star.facts(star.star());
      Facts expected = flat.facts(flat.star());
      assertArrayEquals(
          views.stream()
              .mapToLong(
                  view ->
                      view.isTotal()
                          ? 1
                          : flat.database()
                              .query(
                                  "SELECT DISTINCT "
                                      + String.join(", ", levels.names(view))
                                      + " FROM flat")
                              .rows()
                              .size())
              .toArray(),
          facts.count(views, Progress.NONE));
      Sizer.Settings settings = new Sizer.Settings(100, 16, 1);
      assertEquals(
          new Sizer(levels, expected)
              .sizes(Estimators.named("pcsa"), views, settings, Progress.NONE),
          new Sizer(levels, facts).sizes(Estimators.named("pcsa"), views, settings, Progress.NONE));
      IntStream.range(0, levels.size())
          .forEach(level -> assertEquals(expected.width(level), facts.width(level)));
    }
  }
}
