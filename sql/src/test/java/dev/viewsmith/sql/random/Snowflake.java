package dev.viewsmith.sql.random;

import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random snowflake and its cube: facts, their stores and those stores' regions. Types, grains and
 * zones vary, keys may be NULL or match nothing, and times crowd around the edges of periods and
 * the changes of clocks.
 *
 * @param grains those of ts; {@code day} has the same less the hour, and {@code paid} days and
 *     months
 * @param zone the zone in which the cube cuts {@code paid}
 */
record Snowflake(List<String> script, List<String> cube, List<String> grains, String zone) {
  private static final List<LocalDateTime> EDGES =
      Stream.of(
              "2023-12-31T00:00",
              "2024-01-01T00:00",
              "2024-02-29T00:00",
              "2024-03-01T00:00",
              "2024-03-10T00:00",
              "2024-03-31T02:00",
              "2024-04-01T00:00",
              "2024-10-27T01:00",
              "2024-11-03T05:00",
              "2024-12-30T00:00",
              "2025-01-01T00:00",
              "1969-12-31T00:00")
          .map(LocalDateTime::parse)
          .toList();

  static Snowflake of(Dice dice) {
    boolean orphans = !dice.oneIn(4);
    Function<String, String> orNull = value -> dice.oneIn(12) ? "null" : value;
    IntFunction<String> key =
        most ->
            orphans
                ? orNull.apply(String.valueOf(dice.below(most + 1)))
                : String.valueOf(dice.below(most));
    Supplier<String> whole = () -> dice.of("smallint", "int", "bigint");
    Supplier<String> text = () -> dice.of("text", "varchar(20)");
    List<String> script =
        List.of(
            "create table regions (code %s, name %s, tax numeric(4, 2))"
                .formatted(whole.get(), text.get()),
            insert(
                "regions",
                3,
                i -> "%d, %s, 0.%d5".formatted(i, orNull.apply(dice.of("'north'", "'south'")), i)),
            "create table stores (id %s primary key, city %s, region %s, floors int)"
                .formatted(whole.get(), text.get(), whole.get()),
            insert(
                "stores",
                6,
                i ->
                    "%d, %s, %s, %s"
                        .formatted(
                            i,
                            orNull.apply(dice.of("'Bonn'", "'Kiel'", "'O''Hare'")),
                            key.apply(3),
                            orNull.apply(String.valueOf(dice.below(4))))),
            "create table facts (store %s, product %s, qty %s, open boolean, price %s, weight double precision, bytes bigint, ts timestamp, day date, paid timestamptz)"
                .formatted(
                    whole.get(),
                    text.get(),
                    whole.get(),
                    dice.of("numeric(8, 2)", "numeric(18, 4)", "int")),
            insert(
                "facts",
                30 + dice.below(250),
                i ->
                    Stream.of(
                            dice.of("'tea'", "'soap'", "'lamp'", "''", "'a\\b'"),
                            String.valueOf(dice.below(7) - 1),
                            dice.of("true", "false"),
                            (dice.below(4000) - 500) / 100.0 + "",
                            dice.below(8000) / 8.0 + "",
                            String.valueOf(dice.random().nextLong() / 4),
                            "'" + moment(dice) + "'",
                            "'" + moment(dice).toLocalDate() + "'",
                            "'" + moment(dice) + "+00'")
                        .map(orNull)
                        .collect(Collectors.joining(", ", key.apply(6) + ", ", ""))
                        .replaceAll("(\\d)T(\\d\\d:\\d\\d)(?!:)", "$1 $2:00")));
    List<String> grains =
        dice.of(
            List.of(
                List.of("hour", "day", "month"),
                List.of("day", "week", "month", "year"),
                List.of("day"),
                List.of("month", "year")));
    String zone = dice.of("UTC", "Europe/Paris", "America/Havana", "Asia/Kolkata");
    List<String> cube =
        List.of(
            "fact facts",
            "join stores stores store id",
            "join regions regions stores.region code",
            dice.of("levels store", "levels store stores.city", "levels store regions.name"),
            "levels product",
            "levels qty",
            "levels open",
            "level band floor(weight / 100)",
            "time ts ts " + String.join(",", grains),
            "time day day " + String.join(",", grains).replace("hour,", ""),
            "time paid paid day,month " + zone,
            "view store,product,qty,open,band,stores_matched,regions_matched,paid_day,"
                + grains.stream()
                    .map(grain -> "ts_" + grain + (grain.equals("hour") ? "" : ",day_" + grain))
                    .collect(Collectors.joining(",")));
    return new Snowflake(script, cube, grains, zone);
  }

  private static String insert(String table, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("), (", "insert into " + table + " values (", ")"));
  }

  /** Returns a moment on an edge, a microsecond beside one, or some way off. */
  static LocalDateTime moment(Dice dice) {
    LocalDateTime edge = dice.of(EDGES);
    return switch (dice.below(4)) {
      case 0 -> edge;
      case 1 -> edge.plusNanos(1000L * (dice.below(3) - 1));
      case 2 -> edge.plusMinutes(30L * (dice.below(100) - 50));
      default -> edge.plusSeconds(dice.below(8_000_000) - 4_000_000L);
    };
  }
}
