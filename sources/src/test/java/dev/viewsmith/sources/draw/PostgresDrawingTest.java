package dev.viewsmith.sources.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.DataLocation;
import dev.viewsmith.sources.Postgres;
import dev.viewsmith.sources.cubefile.CubeText;
import dev.viewsmith.sources.engine.Catalog;
import dev.viewsmith.sources.log.LoggedQueries;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Draws cubes from what only PostgreSQL has. */
class PostgresDrawingTest {
  private static final Postgres DATABASE =
      Postgres.with(
          """
          create type stage_t as enum ('open', 'won', 'lost');
          create table deals as select (enum_range(null::stage_t))[1 + i % 3] as stage, md5((i % 5)::text)::uuid as owner, array[i % 7] as tags, i::numeric::money as price, jsonb_build_object('plan', 'p' || i % 3, 'geo', jsonb_build_object('country', 'c' || i % 2), 'id', i) as props, json_build_object('kind', i % 11) as raw, to_char(date '2024-01-01' + i % 400, 'YYYYMMDD')::int as day_key, to_timestamp(1704067200 + i * 9000) as paid_at, (1704067200::bigint + i * 900) * 1000 as millis from generate_series(1, 4000) s(i);
          do $$ begin execute format('alter database %I set timezone = %L', current_database(), 'America/New_York'); end $$
          """);

  /** Returns the dimensions and measures of the one cube, as its file has them. */
  private static List<String> drawn(String... log) {
    List<LoggedQueries.Entry> entries =
        Stream.of(log).map(sql -> new LoggedQueries.Entry(sql, 1, null)).toList();
    DataLocation data = DataLocation.of(List.of(DATABASE.url("postgres")));
    try (Catalog catalog = data.open(entries, null, Progress.NONE)) {
      return CubeDrawing.draw(
              catalog,
              new Origin(data.folder(), data.source(), null, List.of()),
              entries,
              Progress.NONE)
          .stream()
          .flatMap(cube -> CubeText.of(cube, path -> path, List.of()).lines())
          .filter(line -> line.startsWith(" "))
          .map(String::strip)
          .toList();
    }
  }

  @Test
  void jsonAttributesAreLevelsAndTheirDocumentsAreNot() {
    assertEquals(
        List.of(
            "props_plan: [{name: props_plan, sql: \"props ->> 'plan'\"}]",
            "props_geo_country: [{name: props_geo_country, sql: \"props #>> '{geo,country}'\"}]",
            "raw_kind: [{name: raw_kind, sql: \"raw ->> 'kind'\"}]",
            "props_filter: [{name: props_filter, sql: \"props ? 'geo'\"}]"),
        drawn(
            "select props->>'plan', props #>> '{geo,country}', count(*) from deals group by 1, 2",
            "select raw->>'kind', count(*) from deals where props ? 'geo' group by 1"));
  }

  @Test
  void itsOwnTypesAreLevelsAndMeasures() {
    assertEquals(
        List.of("owner: [owner]", "tags: [tags]", "stage: [stage]", "sum_price: sum(price)"),
        drawn(
            "select owner, tags, sum(price) from deals where stage = 'open'::stage_t group by 1,"
                + " 2"));
  }

  @Test
  void integersThatStandForTimesAreTimes() {
    assertEquals(
        List.of(
            "day_key: {time: \"to_date(CAST(day_key AS TEXT), 'YYYYMMDD')\", grains: [month]}",
            "millis: {time: to_timestamp(millis / 1000), grains: [day]}"),
        drawn(
                "select date_trunc('month', to_date(day_key::text, 'YYYYMMDD')), count(*) from"
                    + " deals group by 1",
                "select count(*) from deals where millis >= 1704100000123",
                "select count(*) from deals where millis >= 1704300000456")
            .stream()
            .sorted()
            .toList());
  }

  @Test
  void aQueryThatNamesNoZoneIsCutInTheDatabasesOwn() {
    assertEquals(
        List.of("paid_at: {time: paid_at, grains: [month], zone: America/New_York}"),
        drawn("select date_trunc('month', paid_at), count(*) from deals group by 1"));
  }

  @Test
  void anIntegerThatIsNoTimeAfterAllIsAPlainLevel() {
    DATABASE.run(
        "create table sizes as select case when i = 7 then 9e18 else i % 3 * 1e9 end::bigint as"
            + " bytes from generate_series(1, 100) s(i)");
    assertEquals(
        List.of("bytes: [bytes]"),
        drawn(
            "select count(*) from sizes where bytes > 1000000000",
            "select count(*) from sizes where bytes > 2000000000"));
  }
}
