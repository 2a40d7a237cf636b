package dev.viewsmith.advisor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes up dashboards' queries on trips and claims, which DuckDB and PostgreSQL both run. */
final class RandomLog {
  /** Some keys are NULL or have no match, and some joins repeat their keys. */
  static final String TABLES =
      """
      create table regions as select i as id, 'z' || i % 2 as zone from generate_series(1, 3) s(i);
      create table ports as select i as id, 'p' || i % 5 as name, nullif(i % 5, 0) as region, i % 2 = 0 as deep from generate_series(1, 7) s(i);
      create table tags as select i % 4 as port, 't' || i % 3 as tag from generate_series(1, 7) s(i);
      create table rates as select i % 3 as carrier, i % 4 as seats, 'b' || i % 5 as band from generate_series(1, 11) s(i);
      create table members as select i % 5 as id, 'm' || i % 3 as tier, date '2023-01-01' + (i % 2 * 20)::int as since, case when i % 2 = 0 then date '2023-01-21' end as till from generate_series(0, 8) s(i);
      create table trips as select i % 9 as origin, nullif(i * 7 % 11 % 8, 0) as target, i % 13 % 3 as carrier, i % 17 % 4 as seats, i % 19 % 6 as member, date '2022-12-25' + (i % 41)::int as sailed, 1672531200 + i * 601 as ts, to_timestamp(1672531200 + i * 601) as paid_at, nullif(i % 23, 0) as fare, i * 7919 % 1009 as miles, i * 613 % 997 as planned from generate_series(1, 6000) s(i);
      create table claims as select i % 8 as port, i % 50 as amount from generate_series(1, 900) s(i);
      """;

  /** A join, and something to group by that needs it. */
  private record Key(String join, String value) {}

  private static final List<Key> KEYS =
      List.of(
          new Key("", "t.carrier"),
          new Key("", "t.origin"),
          new Key("", "date_trunc('month', sailed)"),
          new Key("", "floor(ts / 604800)"),
          new Key("", "cast(paid_at at time zone 'Asia/Kolkata' as date)"),
          new Key("", "case when miles < 300 then 'near' else 'far' end"),
          new Key("JOIN ports o on o.id = t.origin", "o.name"),
          new Key("JOIN ports k on k.id = t.origin", "k.id"),
          new Key("JOIN ports p on p.id = target and p.deep", "p.name"),
          new Key("JOIN ports d on d.id = target JOIN regions r on r.id = d.region", "r.zone"),
          new Key("JOIN rates a on a.carrier = t.carrier and a.seats = t.seats", "band"),
          new Key(
              "JOIN members m on m.id = member and sailed >= since and (sailed < till or till is"
                  + " null)",
              "tier"),
          new Key("JOIN tags g on g.port = t.origin", "tag"),
          new Key(
              "JOIN (select port, sum(amount) as lost from claims group by 1) c on c.port = target",
              "lost"));

  private static final List<String> AGGREGATES =
      List.of(
          "count(*)",
          "sum(fare)",
          "avg(fare)",
          "count(fare)",
          "max(miles)",
          "count(distinct t.seats)",
          "sum(fare) filter (where t.seats > 1)");

  private final Random shapes;
  private final Random constants;

  /** Two logs with one seed of shapes differ only in their constants. */
  RandomLog(long seedOfShapes, long seedOfConstants) {
    shapes = new Random(seedOfShapes);
    constants = new Random(seedOfConstants);
  }

  List<String> queries(int count) {
    return IntStream.range(0, count).mapToObj(unused -> query()).toList();
  }

  private String query() {
    List<Key> keys = some(KEYS, 1 + shapes.nextInt(2));
    StringBuilder joins = new StringBuilder();
    for (Key key : keys) {
      for (String word : key.join().split(" ", -1)) {
        joins.append(' ').append(word.equals("JOIN") && shapes.nextBoolean() ? "left join" : word);
      }
    }
    String groups = String.join(", ", keys.stream().map(Key::value).toList());
    List<String> filters = some(filters(), shapes.nextInt(3));
    return "select "
        + groups
        + ", "
        + String.join(", ", some(AGGREGATES, 2))
        + " from trips t"
        + joins
        + (filters.isEmpty() ? "" : " where " + String.join(" and ", filters))
        + " group by "
        + groups;
  }

  private List<String> filters() {
    long from = 1_672_531_200L + constants.nextInt(20) * 43_200L + constants.nextInt(3) - 1;
    return List.of(
        "miles > planned",
        "miles > 500",
        "(planned < 100 or fare is null)",
        "t.carrier <> " + constants.nextInt(3),
        "sailed >= date '2023-01-0" + (1 + constants.nextInt(9)) + "'",
        "ts between " + from + " and " + (from + 1_728_000),
        "paid_at < timestamptz '2023-01-2" + constants.nextInt(9) + " 05:30:00+00'");
  }

  private <T> List<T> some(List<T> all, int count) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, shapes);
    return shuffled.subList(0, count);
  }
}
