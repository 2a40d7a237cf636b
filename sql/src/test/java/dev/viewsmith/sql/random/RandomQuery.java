package dev.viewsmith.sql.random;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One random query on a {@link Snowflake}, in SQL that DuckDB and PostgreSQL both run. It is made
 * of what the cube's finest view can answer, and now and then of a trap, which that view cannot.
 */
final class RandomQuery {
  final List<String> values = new ArrayList<>();
  final String sql;
  boolean trap;
  boolean ordered;

  private final Dice dice;
  private final Snowflake schema;
  private final boolean postgres;
  private final String parameters;
  private int joins;

  RandomQuery(Dice dice, Snowflake schema, boolean postgres) {
    this.dice = dice;
    this.schema = schema;
    this.postgres = postgres;
    parameters = dice.of("", "", "", "", "$", "?");
    sql = statement();
  }

  private String statement() {
    return switch (dice.below(14)) {
      case 0 -> "with t as (" + block("as n") + ") select * from t where n is not null";
      case 1 -> "select count(*), max(n) from (" + block("as n") + ") as t";
      case 2 ->
          "select 1 as k, count(*) "
              + from()
              + where()
              + " union all select 2, sum(f.qty) "
              + from()
              + where();
      case 3 ->
          "select o.id, (select "
              + aggregate()
              + " "
              + from()
              + " where f.store = o.id and "
              + condition()
              + ") from stores as o";
      case 4 ->
          "select city from stores where id "
              + dice.of("in", "not in")
              + " (select f.store "
              + from()
              + where()
              + " group by f.store having count(*) > 3)";
      case 5 -> {
        String from = from();
        yield "select distinct "
            + String.join(", ", dice.some(1, 2, this::key))
            + " "
            + from
            + where();
      }
      case 6 -> {
        String from = from();
        yield "select k, sum(n), count(*) from (select "
            + key()
            + " as k, f.price as n "
            + from
            + where()
            + ") as t group by k";
      }
      default -> {
        String block = block("");
        ordered = block.contains(" order by 1");
        yield block;
      }
    };
  }

  private String block(String alias) {
    String from = from();
    List<String> keys = dice.some(0, 3, this::key);
    String first =
        alias.isEmpty() ? aggregate() : dice.of("count(*)", "sum(f.price)") + " " + alias;
    List<String> items =
        Stream.of(
                keys,
                List.of(first),
                dice.some(0, 2, this::aggregate),
                dice.oneIn(8)
                    ? List.of(
                        dice.of("sum(count(*)) over ()", "rank() over (order by sum(f.qty) desc)"))
                    : List.<String>of())
            .flatMap(List::stream)
            .toList();
    String positions =
        IntStream.rangeClosed(1, keys.size())
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", "));
    boolean sets = !keys.isEmpty() && dice.oneIn(6);
    return "select "
        + String.join(", ", items)
        + " "
        + from
        + where()
        + (keys.isEmpty()
            ? ""
            : " group by "
                + (sets
                    ? dice.of("rollup", "cube") + " (" + String.join(", ", keys) + ")"
                    : dice.of(positions, String.join(", ", keys))))
        + (dice.oneIn(5)
            ? " having "
                + dice.of(
                    "count(*) > 2",
                    "min(f.qty) < 2",
                    "sum(f.price) > (select sum(price) / 9 from facts)")
            : "")
        + (!keys.isEmpty() && !sets && dice.oneIn(3)
            ? " order by "
                + positions
                + dice.of("", " desc", " nulls first")
                + dice.of("", " limit 5")
            : "");
  }

  private String from() {
    joins = dice.below(3);
    String join = dice.of("join", "left join");
    String top =
        dice.oneIn(12)
            ? " join (select store as best from facts group by store order by count(*) desc, 1"
                + " limit 3) as top on f.store = best"
            : "";
    if (joins > 0 && dice.oneIn(30)) {
      trap = true;
      joins = 1;
      return "from facts as f "
          + dice.of("right join", "full join")
          + " stores as s on f.store = s.id";
    }
    return "from facts as f"
        + top
        + (joins == 0
            ? ""
            : " "
                + join
                + " stores as s on "
                + dice.of(
                    "f.store = s.id",
                    "s.id = f.store",
                    "f.store = s.id and s.floors > 1",
                    "f.store = s.id and f.qty > 1",
                    "f.qty = s.floors"))
        + (joins < 2
            ? ""
            : " " + dice.of("join", "left join") + " regions as r on r.code = s.region");
  }

  private String where() {
    List<String> conditions = Stream.generate(this::condition).limit(dice.below(3)).toList();
    return conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions);
  }

  private String joined(List<String> ofFacts, List<String> ofStores, List<String> ofRegions) {
    return dice.of(List.of(ofFacts, ofStores, ofRegions).get(dice.below(joins + 1)));
  }

  private String key() {
    if (dice.oneIn(40)) {
      trap = true;
      return dice.of(
          "f.price",
          "extract(minute from f.ts)",
          "cast(f.paid at time zone 'Asia/Tokyo' as date)",
          "date_trunc('week', f.ts)",
          "cast(floor(f.weight / 100) as text)",
          "extract(hour from f.paid)");
    }
    return dice.oneIn(3)
        ? period()
        : joined(
            List.of(
                "f.product",
                "f.store",
                "f.qty",
                "f.open",
                "upper(f.product)",
                "f.qty % 2",
                "floor(f.weight / 100)",
                "floor(f.weight / 100) * 100",
                "coalesce(f.product, 'none')",
                "substring(f.product from 1 for 2)",
                "case when f.qty > 2 then 'many' else 'few' end",
                "f.product || '-' || cast(f.qty as text)",
                "position('a' in f.product)",
                "f.qty between 1 and 3"),
            List.of(
                "s.id",
                "s.city",
                "s.floors",
                "s.region",
                "length(s.city)",
                "coalesce(s.city, f.product)",
                "s.floors + f.qty"),
            List.of("r.name", "r.code", "r.tax", "coalesce(r.name, s.city)"));
  }

  private String period() {
    boolean days = schema.grains().contains("day");
    String time =
        dice.of("f.ts", "f.ts", "f.day", "f.paid", "(f.paid at time zone '" + schema.zone() + "')");
    List<String> forms =
        new ArrayList<>(
            List.of(
                "date_trunc('month', %s)",
                "date_trunc('quarter', %s)",
                "extract(year from %s)",
                "date_part('month', %s)",
                postgres ? "to_char(%s, 'YYYY-MM')" : "strftime(%s, '%%Y-%%m')"));
    if (days || time.contains("paid")) {
      forms.addAll(
          List.of(
              "cast(%s as date)",
              "date_trunc('week', %s)", "extract(isodow from %s)", "extract(week from %s)"));
    }
    if (!time.equals("f.paid")) {
      forms.add("extract(year from %s + interval '9 months')");
      forms.addAll(
          days
              ? List.of(
                  "date_trunc('week', %s + interval '1 day') - interval '1 day'",
                  "floor(extract(epoch from %s) / 86400) * 86400")
              : List.of());
    }
    if (time.equals("f.ts") && schema.grains().contains("hour")) {
      forms.addAll(List.of("extract(hour from %s)", "cast(%s - interval '3 hours' as date)"));
    }
    return dice.of(forms).formatted(time);
  }

  private String aggregate() {
    if (dice.oneIn(40)) {
      trap = true;
      return dice.of(
          "count(distinct f.price)",
          "percentile_disc(0.5) within group (order by f.qty)",
          "sum(f.price % f.qty) filter (where f.qty > 0)");
    }
    return joined(
        List.of(
            "count(*)",
            "sum(f.qty)",
            "sum(f.price)",
            "avg(f.price)",
            "avg(f.qty)",
            "avg(f.weight)",
            "sum(f.bytes)",
            "count(f.weight)",
            "min(f.price)",
            "max(f.ts)",
            "max(f.paid)",
            "min(f.product)",
            "sum(f.qty * f.price)",
            "sum(f.qty) / count(*)",
            "sum(1)",
            "count(distinct f.product)",
            "sum(distinct f.qty)",
            "bool_and(f.open)",
            "sum(case when f.open then f.price else 0.125 end)",
            "bool_or(f.price > 30)",
            "var_samp(f.price)",
            "var_pop(f.weight)",
            "stddev_samp(f.weight)",
            "count(*) filter (where f.open)",
            "avg(f.price) filter (where f.product = 'tea')",
            "sum(case when f.qty > 2 then f.price else 0 end)",
            "coalesce(sum(f.weight), 0)"),
        List.of(
            "count(*)",
            "count(s.id)",
            "sum(s.floors)",
            "avg(s.floors)",
            "max(s.city)",
            "count(distinct s.city)",
            "sum(f.price * s.floors)"),
        List.of("sum(f.price)", "sum(f.price * r.tax)", "count(r.name)", "min(r.tax)"));
  }

  private String value(String literal) {
    if (parameters.isEmpty()) {
      return literal;
    }
    values.add(dice.oneIn(10) ? "null" : literal);
    return parameters.equals("?") ? "?" : "$" + values.size();
  }

  private String condition() {
    return switch (dice.below(9)) {
      case 0, 1 -> range();
      case 2 ->
          "f.product " + dice.of("=", "<>", ">") + " " + value(dice.of("'tea'", "'none'", "''"));
      case 3 -> "f.qty " + dice.of("<", ">=") + " " + value(String.valueOf(dice.below(5)));
      default ->
          joined(
              List.of(
                  "f.open",
                  "not f.open",
                  "f.store is null",
                  "f.store not in (1, 2)",
                  "f.store in (1, null)",
                  "f.product like 't%'",
                  "(f.qty > 3 or f.product is null)",
                  "f.product = any (array['tea', 'lamp'])",
                  "f.qty not between 1 and 3",
                  "f.store in (select id from stores where floors > 1)",
                  "f.qty >= (select avg(qty) from facts)"),
              List.of(
                  "s.id is null",
                  "s.city = 'Bonn'",
                  "s.city is null",
                  "s.city is distinct from 'Kiel'",
                  "s.floors < f.qty",
                  "s.id > 1"),
              List.of(
                  "r.name = 'north'", "r.code is not null", "coalesce(r.name, 'south') = 'south'"));
    };
  }

  private String range() {
    String time = dice.of("f.ts", "f.ts", "f.day", "f.paid");
    List<LocalDateTime> limits =
        Stream.generate(() -> Snowflake.moment(dice)).limit(2).sorted().toList();
    // A range with no whole period inside gains nothing from a view.
    trap |= limits.get(0).plusDays(62).isAfter(limits.get(1));
    Function<LocalDateTime, String> limit =
        moment -> {
          String text =
              time.equals("f.day") || dice.oneIn(3)
                  ? moment.toLocalDate().toString()
                  : moment.toLocalDate()
                      + " "
                      + DateTimeFormatter.ISO_LOCAL_TIME.format(moment)
                      + (time.equals("f.paid") ? dice.of("", "+00", "+05:30") : "");
          return dice.oneIn(3) && !text.contains("+")
              ? dice.of(text.length() == 10 ? "date" : "timestamp", "timestamp") + " '" + text + "'"
              : value("'" + text + "'");
        };
    return switch (dice.below(5)) {
      case 0 ->
          time + " between " + limit.apply(limits.get(0)) + " and " + limit.apply(limits.get(1));
      case 1 ->
          time
              + dice.of(" >= ", " > ")
              + limit.apply(limits.get(0))
              + " and "
              + time
              + dice.of(" < ", " <= ")
              + limit.apply(limits.get(1));
      case 2 -> limit.apply(limits.get(1)) + dice.of(" > ", " >= ", " < ") + time;
      case 3 ->
          time
              + " >= "
              + dice.of(
                  "current_date - 900",
                  "now() - interval '900 days'",
                  "date_trunc('month', now()) - interval '30 months'");
      default -> time + dice.of(" >= ", " > ", " <= ") + limit.apply(limits.get(0));
    };
  }
}
