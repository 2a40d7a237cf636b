package dev.viewsmith.summaries;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A view's groups with the sum of one measure, as points on an axis for each of its dimensions.
 *
 * @param ranks for each axis, the rank of each cell
 */
public record Cells(List<Axis> axes, int[][] ranks, double[] values) {
  /**
   * Takes rows of the view's levels in the order of their numbers, and then the measure. A NULL
   * measure counts as 0.
   */
  public static Cells of(Levels levels, View view, List<List<@Nullable Object>> rows) {
    List<Axis> axes = new ArrayList<>();
    List<int[]> ranks = new ArrayList<>();
    int[] columns = view.levels();
    for (View part : levels.parts(view)) {
      int[] own =
          Arrays.stream(part.levels()).map(level -> Arrays.binarySearch(columns, level)).toArray();
      // Coarse levels sort first, so that the values under one parent lie together.
      Comparator<List<@Nullable Object>> order =
          IntStream.range(0, own.length)
              .boxed()
              .sorted(Comparator.comparingInt(i -> levels.closure(columns[own[i]]).size()))
              .<Comparator<List<@Nullable Object>>>map(i -> (a, b) -> compare(a.get(i), b.get(i)))
              .reduce(Comparator::thenComparing)
              .orElseThrow();
      List<List<@Nullable Object>> keys =
          rows.stream()
              .map(row -> Arrays.stream(own).<@Nullable Object>mapToObj(row::get).toList())
              .toList();
      List<List<@Nullable Object>> sorted = keys.stream().distinct().sorted(order).toList();
      Map<List<@Nullable Object>, Integer> rank = new HashMap<>();
      sorted.forEach(key -> rank.put(key, rank.size()));
      axes.add(
          new Axis(
              part,
              sorted.stream()
                  .map(key -> key.stream().<@Nullable String>map(Cells::text).toList())
                  .toList()));
      ranks.add(keys.stream().mapToInt(rank::get).toArray());
    }
    Cells unsorted =
        new Cells(
            axes,
            ranks.toArray(int[][]::new),
            rows.stream()
                .mapToDouble(
                    row ->
                        row.get(columns.length) instanceof Number number ? number.doubleValue() : 0)
                .toArray());
    return unsorted.rollUp(view);
  }

  @SuppressWarnings("unchecked") // The values of one column have one class.
  private static int compare(@Nullable Object a, @Nullable Object b) {
    return a == null || b == null
        ? Boolean.compare(a == null, b == null)
        : ((Comparable<Object>) a).compareTo(b);
  }

  /** Returns a value as text that every engine casts back to it. */
  public static @Nullable String text(@Nullable Object value) {
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    }
    return value == null
        ? null
        : value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  public int size() {
    return values.length;
  }

  public View view() {
    return axes.stream().map(Axis::levels).reduce(View.TOTAL, View::union);
  }

  public int[] point(int cell) {
    return Arrays.stream(ranks).mapToInt(axis -> axis[cell]).toArray();
  }

  /** Returns how many numbers the exact cells take: a coordinate for each axis, and a value. */
  public long numbers() {
    return (long) size() * (axes.size() + 1);
  }

  /** Returns which of these axes a coarser view's axis comes from. */
  public int source(Axis coarser) {
    return IntStream.range(0, axes.size())
        .filter(i -> axes.get(i).levels().answers(coarser.levels()))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the cells of this or a coarser view, in the order of their coordinates. */
  public Cells rollUp(View coarser) {
    List<Axis> others = Axis.rollUp(axes, coarser);
    int[][] points = new int[size()][others.size()];
    for (int axis = 0; axis < others.size(); axis++) {
      int from = source(others.get(axis));
      int[] mapped = axes.get(from).ranksOn(others.get(axis));
      for (int cell = 0; cell < points.length; cell++) {
        points[cell][axis] = mapped[ranks[from][cell]];
      }
    }
    Map<int[], Double> sums = new TreeMap<>(Arrays::compare);
    for (int cell = 0; cell < points.length; cell++) {
      sums.merge(points[cell], values[cell], Double::sum);
    }
    return new Cells(
        others,
        IntStream.range(0, others.size())
            .mapToObj(axis -> sums.keySet().stream().mapToInt(point -> point[axis]).toArray())
            .toArray(int[][]::new),
        sums.values().stream().mapToDouble(sum -> sum).toArray());
  }

  /** Returns a cell as its coordinates and its value. */
  public double[] row(int cell) {
    return DoubleStream.concat(
            Arrays.stream(point(cell)).asDoubleStream(), DoubleStream.of(values[cell]))
        .toArray();
  }

  public List<double[]> rows() {
    return IntStream.range(0, size()).mapToObj(this::row).toList();
  }

  /**
   * Returns the mean relative error in a view of some rows that start with coordinates on these
   * axes and an amount.
   */
  public double error(View view, List<double[]> approximate) {
    Cells actual = rollUp(view);
    Cells given =
        new Cells(
                axes,
                IntStream.range(0, axes.size())
                    .mapToObj(
                        axis -> approximate.stream().mapToInt(row -> (int) row[axis]).toArray())
                    .toArray(int[][]::new),
                approximate.stream().mapToDouble(row -> row[axes.size()]).toArray())
            .rollUp(view);
    Map<int[], Double> amounts = new TreeMap<>(Arrays::compare);
    IntStream.range(0, given.size())
        .forEach(cell -> amounts.put(given.point(cell), given.values[cell]));
    return IntStream.range(0, actual.size())
        .mapToDouble(
            cell ->
                Math.abs(amounts.getOrDefault(actual.point(cell), 0.0) - actual.values[cell])
                    / scale(actual.values[cell]))
        .average()
        .orElse(0);
  }

  /**
   * Returns what an absolute error is divided by to make it relative (Poosala, Ganti and Ioannidis,
   * Definition 2).
   */
  public static double scale(double actual) {
    return Math.max(1, Math.abs(actual));
  }
}
