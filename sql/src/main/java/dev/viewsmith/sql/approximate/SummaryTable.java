package dev.viewsmith.sql.approximate;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.type.PortableTypes;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.summaries.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One summary as ordinary tables: its rows of numbers, and the values of each of its axes by rank.
 *
 * @param types the type of each of the cube's levels
 * @param serves the views that it answers within the plan's error
 */
public record SummaryTable(
    String name,
    Kind kind,
    List<Axis> axes,
    List<double[]> rows,
    List<String> types,
    List<View> serves) {
  private static final int ROWS_PER_INSERT = 1000;

  /** What a row holds after its coordinates. */
  public enum Kind {
    /** A low and a high rank on each axis, then a total and the largest error of one cell. */
    HISTOGRAM,
    /** A value. */
    EXACT,
    /**
     * A value, the bound on its error, its chunk, the sum of that chunk's bounds, and a cap on the
     * error of any of its cells together. A chunk's total is exact.
     */
    BOUNDED,
    /** A weighted value, and its part of the variance. */
    SAMPLE
  }

  public View view() {
    return axes.stream().map(Axis::levels).reduce(View.TOTAL, View::union);
  }

  private String axisName(int axis) {
    return name + "_" + axis;
  }

  private List<String> columns() {
    Stream<String> coordinates =
        IntStream.range(0, axes.size())
            .boxed()
            .flatMap(
                axis ->
                    kind == Kind.HISTOGRAM
                        ? Stream.of("lo" + axis, "hi" + axis)
                        : Stream.of("at" + axis));
    return Stream.concat(
            coordinates,
            Stream.of("total", "doubt", "part", "part_doubt", "part_cap")
                .limit(
                    switch (kind) {
                      case EXACT -> 1;
                      case HISTOGRAM, SAMPLE -> 2;
                      case BOUNDED -> 5;
                    }))
        .toList();
  }

  /**
   * Returns the statements that make and fill the tables, and a view of the cells that they stand
   * for.
   */
  public List<String> create(Levels levels, Dialect dialect, boolean temporary) {
    List<String> statements = new ArrayList<>();
    String create = temporary ? "CREATE TEMPORARY TABLE " : "CREATE TABLE ";
    statements.add(
        create
            + dialect.quoted(name)
            + columns().stream()
                .map(
                    column ->
                        column
                            + " "
                            + dialect.type(
                                Character.isDigit(column.charAt(column.length() - 1))
                                    ? SqlTypes.INTEGER
                                    : SqlTypes.DOUBLE))
                .collect(Collectors.joining(", ", " (", ")")));
    insert(
        statements,
        dialect.quoted(name),
        rows.stream()
            .map(row -> Arrays.stream(row).mapToObj(SummaryTable::number).toList())
            .toList());
    for (int i = 0; i < axes.size(); i++) {
      Axis axis = axes.get(i);
      statements.add(
          create
              + dialect.quoted(axisName(i))
              + Arrays.stream(axis.levels().levels())
                  .mapToObj(
                      level ->
                          "l" + level + " " + dialect.type(PortableTypes.read(types.get(level))))
                  .collect(Collectors.joining(", ", " (place INTEGER, ", ")")));
      insert(
          statements,
          dialect.quoted(axisName(i)),
          IntStream.range(0, axis.size())
              .mapToObj(
                  rank ->
                      Stream.concat(
                              Stream.of(String.valueOf(rank)),
                              axis.values().get(rank).stream()
                                  .map(value -> value == null ? "NULL" : dialect.text(value)))
                          .toList())
              .toList());
    }
    if (!temporary) {
      List<String> names = ViewSet.levelColumns(levels);
      statements.add(
          "CREATE VIEW "
              + dialect.quoted(name + "_cells")
              + " AS SELECT "
              + Arrays.stream(view().levels())
                  .mapToObj(level -> "l" + level + " AS " + dialect.quoted(names.get(level)) + ", ")
                  .collect(Collectors.joining())
              + "amount AS "
              + dialect.quoted(new Names(names).unique("amount"))
              + " FROM ("
              + relation(view(), dialect)
              + ") AS v");
    }
    return statements;
  }

  /** Returns the names of all that {@link #create} makes. */
  public List<String> relations() {
    return Stream.concat(
            Stream.of(name, name + "_cells"),
            IntStream.range(0, axes.size()).mapToObj(this::axisName))
        .toList();
  }

  public List<String> drop(Dialect dialect) {
    return Stream.concat(
            Stream.of(
                "DROP VIEW IF EXISTS " + dialect.quoted(name + "_cells"),
                "DROP TABLE IF EXISTS " + dialect.quoted(name)),
            IntStream.range(0, axes.size())
                .mapToObj(axis -> "DROP TABLE IF EXISTS " + dialect.quoted(axisName(axis))))
        .toList();
  }

  private static String number(double value) {
    return value == (int) value ? String.valueOf((int) value) : "'" + value + "'";
  }

  private static void insert(List<String> statements, String table, List<List<String>> rows) {
    for (int from = 0; from < rows.size(); from += ROWS_PER_INSERT) {
      statements.add(
          rows.subList(from, Math.min(rows.size(), from + ROWS_PER_INSERT)).stream()
              .map(row -> "(" + String.join(", ", row) + ")")
              .collect(Collectors.joining(",\n", "INSERT INTO " + table + " VALUES\n", "")));
    }
  }

  /**
   * Returns a query with a row for each part and each combination of the needed levels in it: those
   * levels, its {@code amount}, its {@code doubt}, its {@code part} and that part's whole doubt. A
   * bucket is spread only over the axes that are needed.
   */
  String relation(View needed, Dialect dialect) {
    List<Integer> joined =
        IntStream.range(0, axes.size())
            .filter(axis -> !axes.get(axis).levels().intersect(needed).isTotal())
            .boxed()
            .toList();
    String one = "CAST(1 AS " + dialect.type(SqlTypes.DOUBLE) + ")";
    Function<Stream<Integer>, String> cells =
        some ->
            some.map(axis -> " * (hi" + axis + " - lo" + axis + " + 1)")
                .collect(Collectors.joining("", "(" + one, ")"));
    String measures =
        switch (kind) {
          case HISTOGRAM ->
              "total / "
                  + cells.apply(joined.stream())
                  + " AS amount, doubt * "
                  + cells.apply(
                      IntStream.range(0, axes.size())
                          .boxed()
                          .filter(axis -> !joined.contains(axis)))
                  + " AS doubt, "
                  + IntStream.range(0, axes.size())
                      .mapToObj(axis -> " || ',' || CAST(lo" + axis + " AS VARCHAR)")
                      .collect(Collectors.joining("", "CAST('' AS VARCHAR)", ""))
                  + " AS part, doubt * "
                  + cells.apply(IntStream.range(0, axes.size()).boxed())
                  + " AS part_doubt";
          case EXACT ->
              "total AS amount, 0 * " + one + " AS doubt, 0 AS part, 0 * " + one + " AS part_doubt";
          case BOUNDED -> "total AS amount, doubt, part, part_doubt, part_cap";
          case SAMPLE -> "total AS amount, doubt, 0 AS part, doubt AS part_doubt";
        };
    return "SELECT "
        + Arrays.stream(needed.levels())
            .mapToObj(level -> "l" + level + ", ")
            .collect(Collectors.joining())
        + measures
        + " FROM "
        + dialect.quoted(name)
        + joined.stream()
            .map(
                axis ->
                    " JOIN "
                        + dialect.quoted(axisName(axis))
                        + " AS a"
                        + axis
                        + " ON a"
                        + axis
                        + ".place "
                        + (kind == Kind.HISTOGRAM
                            ? "BETWEEN lo" + axis + " AND hi" + axis
                            : "= at" + axis))
            .collect(Collectors.joining());
  }
}
