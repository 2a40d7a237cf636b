package dev.viewsmith.sql.export;

import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.Types;
import dev.viewsmith.sql.query.ViewSet;
import dev.viewsmith.sql.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The queries that make and check a plan's views. */
public record ViewSql(ViewSet views, Dialect dialect) {
  /** PostgreSQL's limit on the columns of an index. */
  public static final int MOST_INDEX_COLUMNS = 32;

  static final String ROW_NUMBER = "viewsmith_row";

  /** A condition on the data that the views rest on, as a query for the rows that break it. */
  record Guard(String breaches, String message) {}

  private Star star() {
    return views.star();
  }

  public List<String> levelColumns(ViewSet.Built view) {
    List<String> names = ViewSet.levelColumns(star().cube().levels());
    return Arrays.stream(view.levels().levels()).mapToObj(names::get).toList();
  }

  boolean isNumbered(ViewSet.Built view) {
    return dialect == Dialect.POSTGRES && view.levels().size() > MOST_INDEX_COLUMNS;
  }

  /** Returns the query for a view's rows, from its parent if it has one. */
  public String select(ViewSet.Built view) {
    return select(view, table -> table.sql(dialect), dialect::name);
  }

  String select(ViewSet.Built view, Function<Table, String> tables, UnaryOperator<String> parents) {
    List<String> names = new ArrayList<>(levelColumns(view));
    view.stored().forEach(column -> names.add(column.name()));
    String parent = view.parent();
    List<Expr> values =
        parent == null
            ? Stream.concat(
                    Arrays.stream(view.levels().levels()).mapToObj(star().levels()::get),
                    view.stored().stream().map(column -> widened(column.aggregate())))
                .toList()
            : Stream.concat(
                    levelColumns(view).stream().map(name -> Expr.column("", name)),
                    view.stored().stream().map(ViewSql::rolledUp))
                .toList();
    return IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    values.get(i).equals(Expr.column("", names.get(i)))
                        ? dialect.name(names.get(i))
                        : values.get(i).sql(dialect) + " AS " + dialect.name(names.get(i)))
            .collect(
                Collectors.joining(
                    ",\n  ",
                    "SELECT\n  ",
                    isNumbered(view) ? ",\n  row_number() OVER () AS " + ROW_NUMBER : ""))
        + "\nFROM "
        + (parent == null ? star().from(values, dialect, tables) : parents.apply(parent))
        + (view.levels().isTotal()
            ? ""
            : IntStream.rangeClosed(1, view.levels().size())
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(", ", "\nGROUP BY ", "")));
  }

  /** Spark's sum of integers overflows where the others' grows. */
  private Expr widened(Expr aggregate) {
    boolean overflows =
        dialect == Dialect.SPARK
            && aggregate.name().equals("sum")
            && aggregate.arg(0).kind() == Expr.Kind.COLUMN
            && star().typeOf(aggregate.arg(0)).equals("BIGINT");
    return overflows ? aggregate.mapArgs(value -> value.cast("HUGEINT")) : aggregate;
  }

  private static Expr rolledUp(ViewSet.Stored stored) {
    Expr column = Expr.column("", stored.name());
    return stored.aggregate().name().equals("count")
        ? Expr.call("coalesce", Expr.aggregate("sum", column), Expr.literal("0")).cast("BIGINT")
        : Expr.aggregate(stored.aggregate().name(), column);
  }

  /** Returns what must stay true of the joins for the views and the rewrites to be right. */
  List<Guard> guards(Function<Table, String> tables) {
    List<Guard> guards = new ArrayList<>();
    for (Star.Link link : star().links()) {
      List<String> keys = link.keys().stream().map(key -> key.arg(1).sql(dialect)).toList();
      guards.add(
          new Guard(
              "SELECT 1 FROM "
                  + tables.apply(link.table())
                  + " AS "
                  + dialect.name(link.name())
                  + " WHERE "
                  + String.join(" IS NOT NULL AND ", keys)
                  + " IS NOT NULL GROUP BY "
                  + String.join(", ", keys)
                  + " HAVING count(*) > 1",
              "A key occurs twice in "
                  + link.table().name()
                  + ", so views would count some facts twice."));
    }
    List<Expr> lossless =
        star().links().stream()
            .filter(link -> !views.lossy().contains(link.name()))
            .map(Star.Link::matched)
            .toList();
    lossless.stream()
        .reduce((a, b) -> a.op("AND", b))
        .ifPresent(
            all ->
                guards.add(
                    new Guard(
                        "SELECT 1 FROM "
                            + star().from(lossless, dialect, tables)
                            + "\nWHERE NOT ("
                            + all.sql(dialect)
                            + ")",
                        "Some facts now find no match in a join where all did, so rewritten inner"
                            + " joins would be wrong. Mend the data, or advise again.")));
    return guards;
  }

  /**
   * Returns a query with a row for each view, which compares its counts and sums with the facts'.
   */
  String check() {
    return views.views().stream()
        .map(
            view -> {
              List<ViewSet.Stored> compared =
                  view.stored().stream()
                      .filter(
                          column ->
                              column.aggregate().name().equals("count")
                                  || (column.aggregate().name().equals("sum")
                                      && Types.family(star(), column.aggregate().arg(0))
                                          .isNumber()))
                      .toList();
              List<Expr> facts =
                  compared.stream().map(column -> widened(column.aggregate())).toList();
              // Sums of floating-point numbers differ in their last digits with the order of the
              // rows.
              return IntStream.range(0, facts.size())
                      .mapToObj(
                          i ->
                              "abs(coalesce(v.c"
                                  + i
                                  + ", 0) - coalesce(f.c"
                                  + i
                                  + ", 0)) <= "
                                  + (compared.get(i).aggregate().name().equals("count")
                                      ? "0"
                                      : "1e-9 * (1 + abs(coalesce(f.c" + i + ", 0)))"))
                      .collect(
                          Collectors.joining(
                              "\n  AND ",
                              "SELECT " + dialect.text(view.name()) + " AS view_name,\n  ",
                              " AS in_step"))
                  + "\nFROM ("
                  + numbered(compared.stream().map(ViewSql::rolledUp).toList())
                  + dialect.name(view.name())
                  + ") AS v,\n("
                  + numbered(facts)
                  + star().from(facts, dialect)
                  + ") AS f";
            })
        .collect(Collectors.joining("\nUNION ALL\n"));
  }

  private String numbered(List<Expr> values) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> values.get(i).sql(dialect) + " AS c" + i)
        .collect(Collectors.joining(", ", "SELECT ", " FROM "));
  }
}
