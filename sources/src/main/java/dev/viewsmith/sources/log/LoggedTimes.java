package dev.viewsmith.sources.log;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How logs and their exports say what time a statement took. */
final class LoggedTimes {
  /** A column of an export, the seconds in its unit, and whether it is the mean of the calls. */
  private record Column(String name, double unit, boolean mean) {}

  /** The names of pg_stat_statements, Snowflake, ClickHouse and Databricks, and plain ones. */
  private static final List<Column> COLUMNS =
      List.of(
          new Column("total_exec_time", 1e-3, false),
          new Column("total_time", 1e-3, false),
          new Column("mean_exec_time", 1e-3, true),
          new Column("mean_time", 1e-3, true),
          new Column("total_elapsed_time", 1e-3, false),
          new Column("query_duration_ms", 1e-3, false),
          new Column("total_duration_ms", 1e-3, false),
          new Column("duration_ms", 1e-3, false),
          new Column("seconds", 1, false));

  private LoggedTimes() {}

  /** Returns the time of all the calls in a row of an export, given its fields by folded name. */
  static @Nullable Double of(Function<String, @Nullable String> fields, String calls) {
    for (Column column : COLUMNS) {
      Double value = number(fields.apply(column.name()));
      if (value != null) {
        return value
            * column.unit()
            * (column.mean() ? Objects.requireNonNullElse(number(calls), 1.0) : 1);
      }
    }
    return null;
  }

  /** Reads a number that is not negative, and may have commas between its thousands. */
  static @Nullable Double number(@Nullable String text) {
    String number = text == null ? "" : text.strip().replaceAll("(?<=\\d),(?=\\d{3}(\\D|$))", "");
    return number.matches("\\d{1,18}(\\.\\d*)?([eE][+-]?0?\\d)?") ? Double.valueOf(number) : null;
  }
}
