package dev.viewsmith.sql.approximate;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.SqlTypes;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates a query into SQL on a summary's tables (Poosala, Ganti and Ioannidis, sections 4 and
 * 5). The result has one more column, the bound on the error of the query's last column.
 *
 * <p>A part's total is exact, so the error of some of its cells is at most the smaller of their
 * doubt and that of its other cells.
 */
public record ApproximateRewriter(
    Star star,
    Set<String> lossy,
    Expr.Aggregate measure,
    List<SummaryTable> tables,
    Catalogs engine) {
  public static final String ERROR_COLUMN = "max_error";

  /** With fewer sampled rows than this, a sum is too far from normal for an interval. */
  public static final int FEWEST_SAMPLED = 30;

  /** What a sum of doubles can lose to rounding, as a share of its terms. */
  private static final String ROUNDING = "1e-12";

  /** A query on one summary. */
  public record Rewritten(SummaryTable table, String sql) {}

  /** Rewrites a query, or declines it. */
  public Rewritten rewrite(String sql) {
    SummaryQuery query = SummaryQuery.read(star, lossy, measure, sql, engine);
    SummaryTable table = pick(query.view());
    if (!query.function().equals(SummaryQuery.MEASURE)
        && table.kind() == SummaryTable.Kind.SAMPLE) {
      throw new Declined(
          Cause.SUMMARY, "a sample gives no bound on anything but " + SqlWriter.describe(measure));
    }
    return new Rewritten(table, write(query, table));
  }

  /** Prefers the summary that was chosen for the view, and then one chosen for a finer view. */
  private SummaryTable pick(View needed) {
    return tables.stream()
        .filter(table -> table.serves().contains(needed))
        .findFirst()
        .or(
            () ->
                tables.stream()
                    .filter(table -> table.view().answers(needed))
                    .min(Comparator.comparing(SummaryTable::view)))
        .orElseThrow(
            () ->
                new Declined(
                    Cause.SUMMARY, "no summary has (" + star.cube().levels().label(needed) + ")"));
  }

  private String write(SummaryQuery query, SummaryTable table) {
    Dialect dialect = star.dialect();
    SqlWriter sql = SqlWriter.quoting(dialect);
    int keys = query.keys();
    String function = query.function();
    List<String> names = query.names();
    List<String> values = query.values().stream().map(sql::write).toList();
    String rows =
        " FROM ("
            + table.relation(query.view(), dialect)
            + ") AS v"
            + (query.where().isEmpty()
                ? ""
                : " WHERE " + sql.write(Exprs.op(Operator.AND, query.where())));
    String inner =
        IntStream.range(0, keys)
            .mapToObj(i -> values.get(i) + " AS k" + i + ", ")
            .collect(Collectors.joining());
    String groups =
        IntStream.range(0, keys).mapToObj(i -> "k" + i).collect(Collectors.joining(", "));
    String from;
    List<String> results;
    if (function.equals(SummaryQuery.MEASURE) && table.kind() != SummaryTable.Kind.SAMPLE) {
      from =
          "(SELECT "
              + inner
              + "part, sum(amount) AS amount, greatest(0, least(sum(doubt), max(part_doubt) -"
              + " sum(doubt)"
              + (table.kind() == SummaryTable.Kind.BOUNDED ? ", max(part_cap)" : "")
              + ")) AS doubt"
              + rows
              + IntStream.rangeClosed(1, keys + 1)
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(", ", " GROUP BY ", ")"));
      results =
          List.of(
              measure.name().equals("count") ? "coalesce(sum(amount), 0)" : "sum(amount)",
              "coalesce(sum(doubt"
                  + (table.kind() == SummaryTable.Kind.EXACT
                      ? ""
                      : " + " + ROUNDING + " * abs(amount)")
                  + "), 0)");
    } else {
      from =
          "(SELECT "
              + inner
              + (values.size() > keys ? values.get(keys) + " AS x, " : "")
              + "amount, doubt"
              + rows
              + ")";
      results =
          results(
              function,
              table.kind() == SummaryTable.Kind.SAMPLE
                      && table.rows().stream().anyMatch(row -> row[row.length - 1] > 0)
                  ? FEWEST_SAMPLED
                  : 0);
    }
    List<String> items =
        Stream.concat(IntStream.range(0, keys).mapToObj(i -> "k" + i), results.stream()).toList();

    return IntStream.range(0, items.size())
            .mapToObj(
                i ->
                    items.get(i)
                        + " AS "
                        + dialect.quoted(i < names.size() ? names.get(i) : ERROR_COLUMN))
            .collect(Collectors.joining(", ", "SELECT ", " FROM " + from + " AS p"))
        + (keys == 0 ? "" : " GROUP BY " + groups)
        + (query.order().isEmpty()
            ? ""
            : query.order().stream()
                .map(sql::sort)
                .collect(Collectors.joining(", ", " ORDER BY ", "")))
        + query.limit();
  }

  /**
   * Returns the SQL of an answer and of its bound, over rows of a value x that each stand for an
   * amount of facts.
   */
  private List<String> results(String function, int fewestRows) {
    Dialect dialect = star.dialect();
    String number = "CAST(x AS " + dialect.type(SqlTypes.DOUBLE) + ")";
    String count = "sum(CASE WHEN x IS NOT NULL THEN amount END)";
    String range =
        "CASE WHEN sum(doubt) > 0 THEN max(" + number + ") - min(" + number + ") ELSE 0 END";
    return switch (function) {
      case "" -> List.of("CAST(NULL AS " + dialect.type(SqlTypes.DOUBLE) + ")");
      case SummaryQuery.MEASURE ->
          List.of(
              "coalesce(sum(amount), 0)",
              "CASE WHEN count(CASE WHEN doubt > 0 THEN 1 END) >= "
                  + fewestRows
                  + " THEN 1.96 * sqrt(coalesce(sum(doubt), 0)) END");
      case "count" ->
          List.of(
              "coalesce(" + count + ", 0)",
              "coalesce(sum(CASE WHEN x IS NOT NULL THEN doubt END), 0)");
      case "distinct" ->
          List.of(
              "count(DISTINCT x)",
              "count(DISTINCT x) - count(DISTINCT CASE WHEN amount > doubt THEN x END)");
      case "sum" ->
          List.of("sum(" + number + " * amount)", "coalesce(sum(abs(" + number + ") * doubt), 0)");
      case "avg" ->
          List.of(
              "sum(" + number + " * amount) / nullif(" + count + ", 0)",
              "least(1, coalesce(sum(doubt) / nullif(" + count + ", 0), 1)) * (" + range + ")");
      // A cell whose amount is above its doubt is sure to have facts.
      default ->
          List.of(
              function + "(x)",
              "coalesce(abs("
                  + function
                  + "("
                  + number
                  + ") - "
                  + function
                  + "(CASE WHEN amount > doubt THEN "
                  + number
                  + " END)), "
                  + range
                  + ")");
    };
  }
}
