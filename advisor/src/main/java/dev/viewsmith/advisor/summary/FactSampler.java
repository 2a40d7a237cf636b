package dev.viewsmith.advisor.summary;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sources.engine.Database;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.StarSql;
import dev.viewsmith.summaries.Axis;
import dev.viewsmith.summaries.Cells;
import dev.viewsmith.summaries.sample.OutlierSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws the sample form of summaries from the fact rows, in whichever engine holds them. */
record FactSampler(Star star, Database database, Expr.Aggregate measure) {
  /** The most distinct values that are considered as outliers. */
  private static final int VALUES_CONSIDERED = 50_000;

  /** Returns a sample that is large enough for an average group of the widest axis. */
  OutlierSample draw(Cells cells, double error, long seed) {
    StarSql sql = new StarSql(star);
    Expr given = AggregateFunctions.value(measure);
    Expr each =
        measure.name().equals("count") && !measure.values().isEmpty()
            ? Exprs.when(Exprs.op(Operator.IS_NOT_NULL, given), Exprs.ONE)
            : given;
    Expr value = Exprs.call("coalesce", each, Exprs.ZERO).cast(SqlTypes.DOUBLE);
    String values = "(" + sql.groupBy(List.of(value, Exprs.COUNT_ROWS), 1) + ") AS v";
    List<double[]> byValue = new ArrayList<>();
    double[] sums = new double[3];
    // Summing in the order of the values gives the same digits on every run.
    database.read(
        "SELECT c0, c1 FROM " + values + " ORDER BY c0",
        row ->
            Arrays.setAll(
                sums, power -> sums[power] + Math.pow(number(row[0]), power) * number(row[1])));
    database.read(
        "SELECT c0, c1 FROM "
            + values
            + " ORDER BY abs(c0 - ("
            + sums[1] / sums[0]
            + ")) DESC, c0 LIMIT "
            + VALUES_CONSIDERED,
        row -> byValue.add(new double[] {number(row[0]), number(row[1])}));
    OutlierSample sample =
        new OutlierSample(
            new OutlierSample.Moments((long) sums[0], sums[1], sums[2]),
            byValue.stream()
                .map(pair -> new OutlierSample.Frequency(pair[0], (long) pair[1]))
                .toList(),
            cells.axes().stream().mapToInt(Axis::size).max().orElse(1),
            error,
            seed);
    int[] levels = cells.view().levels();
    List<Expr> columns =
        Stream.concat(
                Arrays.stream(levels).mapToObj(star.levels()::get),
                Stream.of(value, Exprs.COUNT_ROWS))
            .toList();
    List<Map<List<@Nullable String>, Integer>> ranks =
        cells.axes().stream().map(Axis::ranks).toList();
    database.read(
        sql.groupBy(columns, levels.length + 1)
            + IntStream.rangeClosed(1, levels.length + 1)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(", ", " ORDER BY ", "")),
        row ->
            sample.add(
                () -> point(cells, ranks, row),
                number(row[levels.length]),
                (long) number(row[levels.length + 1])));
    return sample;
  }

  /** Returns the rank on each axis of a row that starts with the values of the cells' levels. */
  private static int[] point(
      Cells cells, List<Map<List<@Nullable String>, Integer>> ranks, @Nullable Object[] row) {
    int[] levels = cells.view().levels();
    int[] point = new int[ranks.size()];
    for (int axis = 0; axis < point.length; axis++) {
      List<@Nullable String> value = new ArrayList<>();
      for (int level : cells.axes().get(axis).levels().levels()) {
        value.add(Cells.text(row[Arrays.binarySearch(levels, level)]));
      }
      point[axis] = requireNonNull(ranks.get(axis).get(value));
    }
    return point;
  }

  private static double number(@Nullable Object value) {
    return ((Number) requireNonNull(value)).doubleValue();
  }
}
