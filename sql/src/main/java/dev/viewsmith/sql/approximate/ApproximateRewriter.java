package dev.viewsmith.sql.approximate;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Dialect;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import dev.viewsmith.sql.query.ColumnNames;
import dev.viewsmith.sql.query.Matching;
import dev.viewsmith.sql.query.Select;
import dev.viewsmith.sql.query.SelectReader;
import dev.viewsmith.sql.query.Types;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
    Star star, Set<String> lossy, Dialect dialect, Expr measure, List<SummaryTable> tables) {
  public static final String ERROR_COLUMN = "max_error";

  /** With fewer sampled rows than this, a sum is too far from normal for an interval. */
  public static final int FEWEST_SAMPLED = 30;

  /** What a sum of doubles can lose to rounding, as a share of its terms. */
  private static final String ROUNDING = "1e-12";

  /** A query on one summary. */
  public record Rewritten(SummaryTable table, String sql) {}

  /** Rewrites a query, or declines it. */
  public Rewritten rewrite(String sql, Function<String, Optional<List<String>>> engineNames) {
    Select query = SelectReader.read(star, sql);
    Expr last = query.items().get(query.items().size() - 1).expr();
    List<Expr> keys =
        query.items().stream()
            .map(Select.Item::expr)
            .limit(query.items().size() - (query.distinct() ? 0L : 1L))
            .toList();
    boolean plain =
        query.inner() == null
            && query.having() == null
            && query.caveat() == null
            && query.order().stream()
                .allMatch(sort -> keys.contains(sort.key()) || sort.key().equals(last))
            && (query.distinct()
                ? !query.grouped()
                : last.kind() == Expr.Kind.AGGREGATE
                    && Set.copyOf(keys).equals(Set.copyOf(query.groups())));
    if (!plain
        || keys.stream()
            .anyMatch(
                key -> key.contains(Expr.Kind.AGGREGATE) || !key.contains(Expr.Kind.COLUMN))) {
      throw new Declined(
          "summaries answer only queries that list their groups and then one aggregate");
    }
    boolean ofMeasure = last.equals(measure);
    if (!ofMeasure
        && !query.distinct()
        && !(measure.equals(Expr.COUNT_ROWS)
            && CallReader.STORABLE.contains(last.name())
            && (!last.isDistinct() || last.name().equals("count")))) {
      throw new Declined("the summaries hold " + measure + ", not " + last);
    }
    // The aggregate's argument is matched as if it were one more key.
    List<Expr> values =
        Stream.concat(
                keys.stream(),
                ofMeasure || query.distinct() ? Stream.empty() : last.args().stream())
            .toList();
    Matching matching =
        new Matching(
            star,
            lossy,
            dialect,
            part -> false,
            new Select(
                true,
                values.stream().map(value -> new Select.Item(value, null)).toList(),
                query.matched(),
                query.where(),
                false,
                List.of(),
                null,
                List.of(),
                "",
                null,
                null));
    SummaryTable table = pick(matching.view());
    if (matching.assumedZone()
        || (!ofMeasure && table.kind() == SummaryTable.Kind.SAMPLE)
        || (!ofMeasure
            && !query.distinct()
            && !last.name().equals("count")
            && !Types.family(star, last.arg(0)).isNumber())) {
      throw new Declined("no bound can be given on " + last);
    }
    List<String> names =
        engineNames.apply(sql).orElseGet(() -> ColumnNames.of(query, sql, dialect));
    return new Rewritten(
        table,
        write(
            query,
            names,
            matching,
            table,
            keys.size(),
            query.distinct()
                ? ""
                : ofMeasure ? "measure" : (last.isDistinct() ? "distinct" : last.name())));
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
            () -> new Declined("no summary has (" + star.cube().levels().label(needed) + ")"));
  }

  private String write(
      Select query,
      List<String> names,
      Matching matching,
      SummaryTable table,
      int keys,
      String function) {
    Function<Expr, String> sql =
        expr -> expr.mapColumns(column -> Expr.column("v", "l" + column.name())).sql(dialect);
    List<String> values =
        matching.translated().items().stream().map(item -> sql.apply(item.expr())).toList();
    String rows =
        " FROM ("
            + table.relation(matching.view(), dialect)
            + ") AS v"
            + matching.translated().where().stream()
                .reduce((a, b) -> a.op("AND", b))
                .map(condition -> " WHERE " + sql.apply(condition))
                .orElse("");
    String inner =
        IntStream.range(0, keys)
            .mapToObj(i -> values.get(i) + " AS k" + i + ", ")
            .collect(Collectors.joining());
    String groups =
        IntStream.range(0, keys).mapToObj(i -> "k" + i).collect(Collectors.joining(", "));
    String from;
    List<String> results;
    if (function.equals("measure") && table.kind() != SummaryTable.Kind.SAMPLE) {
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
    List<Expr> exprs = query.items().stream().map(Select.Item::expr).toList();
    return IntStream.range(0, items.size())
            .mapToObj(
                i ->
                    items.get(i)
                        + " AS "
                        + dialect.name(i < names.size() ? names.get(i) : ERROR_COLUMN))
            .collect(Collectors.joining(", ", "SELECT ", " FROM " + from + " AS p"))
        + (keys == 0 ? "" : " GROUP BY " + groups)
        + (query.order().isEmpty()
            ? ""
            : query.order().stream()
                .map(sort -> (exprs.indexOf(sort.key()) + 1) + sort.direction())
                .collect(Collectors.joining(", ", " ORDER BY ", "")))
        + query.tail();
  }

  /**
   * Returns the SQL of an answer and of its bound, over rows of a value x that each stand for an
   * amount of facts.
   */
  private List<String> results(String function, int fewestRows) {
    String number = "CAST(x AS " + dialect.type("DOUBLE") + ")";
    String count = "sum(CASE WHEN x IS NOT NULL THEN amount END)";
    String range =
        "CASE WHEN sum(doubt) > 0 THEN max(" + number + ") - min(" + number + ") ELSE 0 END";
    return switch (function) {
      case "" -> List.of("CAST(NULL AS " + dialect.type("DOUBLE") + ")");
      case "measure" ->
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
