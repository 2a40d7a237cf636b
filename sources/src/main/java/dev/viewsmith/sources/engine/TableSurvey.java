package dev.viewsmith.sources.engine;

import dev.viewsmith.estimators.sample.Frequencies;
import dev.viewsmith.estimators.sample.GammaPoisson;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.table.TableColumn;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.write.StarSql;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures a table's statistics on a sample that is the same in every run. */
public final class TableSurvey {
  private static final int ROWS = 10_000;

  /** What text that is not sampled is taken to hold. */
  private static final int TEXT_BYTES = 16;

  private TableSurvey() {}

  /** Measures some of a table's columns. Those of a type that has no order are left out. */
  public static TableStatistics of(Catalog catalog, Table table, Set<String> wanted) {
    Database database = catalog.database();
    Dialect dialect = database.dialect();
    String name = StarSql.name(table, dialect);
    List<TableColumn> columns =
        table.columns().stream()
            .filter(column -> wanted.contains(column.name()) && column.doubt().isEmpty())
            .toList();
    try {
      long rows = database.query("SELECT count(*) FROM " + name).number(0).longValue();
      List<@Nullable Object[]> sample = new ArrayList<>();
      if (!columns.isEmpty() && rows > 0 && table.restriction().isEmpty()) {
        String from =
            rows <= ROWS
                ? name
                : catalog
                    .sampled(table, (double) ROWS / rows, 1)
                    .orElse("(SELECT * FROM " + name + " LIMIT " + ROWS + ")");
        database.read(
            columns.stream()
                .map(column -> dialect.quoted(column.name()))
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + from + " AS s")),
            row -> sample.add(row.clone()));
      }
      Map<String, TableStatistics.Column> measured = new TreeMap<>();
      IntStream.range(0, sample.isEmpty() ? 0 : columns.size())
          .forEach(
              i ->
                  measured.put(
                      columns.get(i).name(),
                      column(
                          sample.stream()
                              .<Object>mapMulti(
                                  (row, next) -> Optional.ofNullable(row[i]).ifPresent(next))
                              .toList(),
                          (double) rows / sample.size())));
      return new TableStatistics(
          rows,
          table.columns().stream()
              .mapToInt(column -> PortableTypes.read(column.type()).width().orElse(TEXT_BYTES))
              .sum(),
          database.catalogs().map(engine -> dialect.access(table, engine)).orElse(Access.NONE),
          measured);
    } catch (Database.Refusal e) {
      throw new InputException("Cannot read " + table.location() + ": " + e.brief(), e);
    }
  }

  private static TableStatistics.Column column(List<Object> values, double scale) {
    Frequencies seen = Frequencies.of(values.stream().mapToLong(ValueHash::ofObject).toArray());
    long rows = Math.round(scale * values.size());
    double distinct =
        scale <= 1 || values.isEmpty()
            ? seen.distinct()
            : Math.min(
                (double) rows,
                GammaPoisson.estimate(
                    new SampleProfile(values.size(), rows, SampleProfile.MOST_POSSIBLE, 1, seen)));
    double[] places =
        values.stream().mapToDouble(TableSurvey::place).filter(Double::isFinite).toArray();
    return new TableStatistics.Column(
        Math.max(1, Math.rint(distinct)),
        Arrays.stream(places).min().orElse(0),
        Arrays.stream(places).max().orElse(0),
        places.length > 0 ? sortedness(places) : sortedness(ranks(values)));
  }

  private static double place(Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof LocalDate date) {
      return (double) date.toEpochDay() * 86_400;
    }
    if (value instanceof LocalDateTime time) {
      return (double) time.toEpochSecond(ZoneOffset.UTC);
    }
    return value instanceof OffsetDateTime time
        ? (double) time.toEpochSecond()
        : value instanceof Instant time ? (double) time.getEpochSecond() : Double.NaN;
  }

  private static double[] ranks(List<Object> values) {
    List<String> texts = values.stream().map(Object::toString).distinct().sorted().toList();
    return values.stream()
        .mapToDouble(value -> Collections.binarySearch(texts, value.toString()))
        .toArray();
  }

  /** Compares the steps between neighbours with those between rows that lie far apart. */
  private static double sortedness(double[] places) {
    int count = places.length;
    double near = 0;
    double far = 0;
    for (int row = 1; row < count; row++) {
      near += Math.abs(places[row] - places[row - 1]);
      far += Math.abs(places[row] - places[(int) (row * 2_654_435_761L % count)]);
    }
    return far == 0 ? 0 : Math.rint(100 * Math.max(0, 1 - near / far)) / 100;
  }
}
