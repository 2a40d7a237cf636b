package dev.viewsmith.sources.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.Notes;
import dev.viewsmith.sources.cubefile.CubeReader;
import dev.viewsmith.sources.cubefile.CubeText;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.log.LoggedQueries;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Draws cubes from logs on a DuckDB file, and reads the cube files that come of them. */
class CubeDrawingTest {
  private static final String SOURCE = "jdbc:duckdb:shop.duckdb";

  @TempDir static Path folder;

  @BeforeAll
  static void makeTables() throws SQLException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:duckdb:" + folder.resolve("shop.duckdb"));
        Statement statement = connection.createStatement()) {
      statement.execute(
          """
          create table depots as select i as id, 'c' || i % 20 as city, 'k' || i % 4 as country, 'm' || i % 7 as manager from range(60) t(i);
          create table tags as select i % 60 as depot, 't' || i as tag from range(90) t(i);
          create table prices as select a as depot, b as size, 'b' || (a + b) % 4 as band from range(60) s(a), range(5) t(b);
          create table members as select i // 2 as id, 't' || i % 3 as tier, date '2024-01-01' + (i % 2 * 100)::int as valid_from, case when i % 2 = 0 then date '2024-04-10' end as valid_to from range(200) t(i);
          create table shipments as select i as id, i % 60 as origin_id, hash(i) % 59 as target_id, i // 7 % 5 as size, i % 100 as member, date '2024-01-01' + (i % 199)::int as sent, 1704067200 + i * 3000 as ts, (hash(i, 1) % 5000)::int as grams, (hash(i, 2) % 5000)::int as quoted, case when i % 50 = 0 then 'n/a' else (i % 3)::text end as code, i % 3 as "wRC.", to_timestamp(1704067200 + i * 3000) as paid_at from range(12000) t(i);
          create table returns as select i % 60 as depot, i % 9 as kg from range(3000) t(i);
          """);
    }
  }

  private static List<Cube> draw(String... log) {
    return draw(Progress.NONE, log);
  }

  private static List<Cube> draw(Progress progress, String... log) {
    List<LoggedQueries.Entry> entries =
        Stream.of(log).map(sql -> new LoggedQueries.Entry(sql, 1, null)).toList();
    try (Catalog catalog =
        DataLocation.of(List.of("shop.duckdb"), folder, null).open(entries, null, Progress.NONE)) {
      return CubeDrawing.draw(
          catalog, new Origin(folder, SOURCE, null, List.of()), entries, progress);
    }
  }

  /**
   * Returns the cubes' files without their first three lines, once each is seen to read back as it
   * was.
   */
  private static String files(String... log) {
    return draw(log).stream()
        .map(
            cube -> {
              String text = CubeText.of(cube, path -> path, List.of());
              Cube read = CubeReader.parse("cube.yaml", text, folder);
              assertEquals(cube.levels().dimensions(), read.levels().dimensions());
              assertEquals(cube, read.withLevels(cube.levels()));
              return text.lines().skip(3).collect(Collectors.joining("\n", "", "\n"));
            })
        .collect(Collectors.joining());
  }

  @Test
  void aTableInTwoRolesIsJoinedTwiceAndItsKeyIsTheFacts() {
    assertEquals(
        """
        fact: shipments
        joins:
          origin: {table: depots, keys: {origin_id: id}}
          target: {table: depots, keys: {target_id: id}}
        dimensions:
          origin: [origin_id, origin.city, origin.country]
          manager: [target.manager]
        measures:
          sum_grams: sum(grams)
        """,
        files(
            "select o.city, t.manager, sum(grams) from depots o, shipments s, depots t where o.id ="
                + " s.origin_id and t.id = s.target_id group by 1, 2",
            "select depots.id, country, sum(grams) from shipments join depots on depots.id ="
                + " origin_id group by 1, 2"));
  }

  @Test
  void theDataDecidesWhichJoinsAreManyToOne() {
    String text =
        files(
            "select band, count(*) from shipments s join prices p on p.depot = origin_id and p.size"
                + " = s.size group by 1",
            "select tier, count(*) from shipments s left join members m on m.id = member and sent"
                + " >= valid_from and (sent < valid_to or valid_to is null) group by 1",
            "select tier, count(*) from shipments s join members m on m.id = member and sent >="
                + " valid_from group by 1",
            "select tag, count(*) from shipments join tags on depot = target_id group by 1");
    assertEquals(
        List.of(
            "prices: {table: prices, keys: {origin_id: depot, size: size}}",
            "members: {table: members, keys: {member: id}, condition: \"shipments.sent >="
                + " members.valid_from AND (shipments.sent < members.valid_to OR members.valid_to"
                + " IS NULL)\"}"),
        text.lines().filter(line -> line.contains("keys:")).map(String::strip).toList());
    assertTrue(text.contains("target_id: [target_id]") && text.contains("others: [tags]"), text);
  }

  @Test
  void timesGetTheGrainsAndZonesThatTheLogUses() {
    assertEquals(
        """
        fact: shipments
        dimensions:
          paid_at: {time: paid_at, grains: [year]}
          ts: {time: to_timestamp(ts), grains: [month]}
          sent: {time: sent, grains: [month]}
          paid_at_tokyo: {time: paid_at, grains: [day], zone: Asia/Tokyo}
        """
            .lines()
            .sorted()
            .toList(),
        files(
                "select cast(paid_at at time zone 'Asia/Tokyo' as date), count(*) from shipments"
                    + " group by 1",
                "select year(paid_at), count(*) from shipments group by 1",
                "select date_trunc('month', to_timestamp(ts) at time zone 'UTC'), count(*) from"
                    + " shipments group by 1",
                "select extract(year from sent + interval '9 months'), count(*) from shipments"
                    + " group by 1")
            .lines()
            .sorted()
            .toList());
  }

  @Test
  void aFilterCostsItsColumnsOnlyIfItChangesOrTheyAreCheap() {
    String steady =
        files(
            "select origin_id, count(*) from shipments where grams > 100 and size = 2 and grams <"
                + " quoted group by 1");
    assertTrue(
        steady.contains("sql: \"grams > 100\"")
            && steady.contains("sql: \"grams < quoted\"")
            && steady.contains("[size]")
            && !steady.contains("[grams"),
        steady);
    String varying =
        files(
            "select count(*) from shipments where grams > 100",
            "select count(*) from shipments where grams > 250");
    assertTrue(varying.contains("grams: [grams]") && !varying.contains("sql:"), varying);
  }

  @Test
  void whatIsGroupedByIsALevel() {
    assertEquals(
        """
        fact: shipments
        dimensions:
          wRC.: [wRC.]
          grams: [grams, {name: grams_floor, sql: floor(grams / 500)}]
        """,
        files(
            "select \"wRC.\", floor(grams / 500), count(*) from shipments group by 1, 2",
            "select grams, count(*) from shipments group by 1"));
  }

  @Test
  void anExpressionThatFailsOnRowsWhichTheLogLeavesOutIsNoLevel() {
    assertEquals(
        "fact: shipments\ndimensions:\n  code: [code]\n",
        files(
            "select cast(code as int) % 2, count(*) from shipments where code <> 'n/a' group by"
                + " 1"));
  }

  @Test
  void eachFactTableGetsACubeAndItsDimensionsDoNot() {
    List<Cube> cubes =
        draw(
            "select sum(grams) from shipments union all select sum(kg) from returns",
            "select distinct city from depots",
            "select city, sum(grams) from shipments join depots d on d.id = origin_id group by 1");
    assertEquals(List.of("returns", "shipments"), cubes.stream().map(Cube::name).toList());
    assertEquals(0, cubes.get(0).levels().size());
  }

  @Test
  void aLogThatNoViewServesGivesOneEmptyCube() {
    assertEquals(
        "fact: shipments\ndimensions: {}\n", files("select * from shipments where id = 7"));
  }

  @Test
  void anExpressionThatIsLeftOutGetsANote() {
    Notes notes = new Notes();
    draw(
        notes,
        "select cast(code as int) % 2, count(*) from shipments where code <> 'n/a' group by 1");
    assertTrue(
        notes
            .toString()
            .contains("Left out CAST(code AS INTEGER) % 2, which fails on some rows of shipments"),
        notes.toString());
  }

  @Test
  void aRangeOfEpochSecondsIsATimeThoughNoQueryNamesItOne() {
    assertEquals(
        """
        fact: shipments
        dimensions:
          ts: {time: to_timestamp(ts), grains: [day]}
          ts_floor: [{name: ts_floor, sql: "floor(ts / 86400) * 86400"}]
        """,
        files(
            "select floor(ts / 86400) * 86400, count(*) from shipments where ts between 1704100001"
                + " and 1704400002 group by 1",
            "select floor(ts / 86400) * 86400, count(*) from shipments where ts between 1704200001"
                + " and 1704500002 group by 1",
            "select count(*) from shipments where ts > extract(epoch from now()) - 86400"));
  }
}
