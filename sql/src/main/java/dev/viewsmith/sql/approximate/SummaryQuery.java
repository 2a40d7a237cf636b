package dev.viewsmith.sql.approximate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Catalogs;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Sort;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.parse.Syntax;
import dev.viewsmith.sql.rewrite.Match;
import dev.viewsmith.sql.rewrite.Matching;
import dev.viewsmith.sql.rewrite.Offer;
import dev.viewsmith.sql.rewrite.Reading;
import dev.viewsmith.sql.rewrite.ResultNames;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.rewrite.ViewSet;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A query that a summary can answer: one that lists its groups and then one aggregate. Its
 * expressions read the levels as the columns l0, l1 and so on of v.
 *
 * @param values the keys, and then the aggregate's argument unless that is the measure
 * @param function {@link #MEASURE}, "distinct", the name of an aggregate of a level, or empty for
 *     none
 * @param order by the positions of its columns
 * @param limit its LIMIT and OFFSET as they were written
 */
record SummaryQuery(
    View view,
    List<Expr> values,
    int keys,
    String function,
    List<Expr> where,
    List<String> names,
    List<Sort> order,
    String limit) {
  static final String MEASURE = "measure";

  private static final Set<String> OF_LEVELS = Set.of("count", "sum", "avg", "min", "max");

  static SummaryQuery read(
      Star star, Set<String> lossy, Expr.Aggregate measure, String sql, Catalogs engine) {
    Reading reading = Reading.of(star, sql);
    StarBlock block = reading.reads().get(0).block();
    if (block == null) {
      throw new Declined(requireNonNull(reading.reads().get(0).decline()));
    }
    Syntax syntax = requireNonNull(reading.bound()).syntax();
    Select select = block.select();
    List<Expr> keys =
        select.values().subList(0, select.items().size() - (select.distinct() ? 0 : 1));
    Expr last = select.values().get(select.items().size() - 1);
    if (!(syntax.query().body() instanceof Syntax.Core core
            && core.span().equals(block.block().span()))
        || !syntax.subqueries().isEmpty()
        || !syntax.parameters().isEmpty()
        || !isPlain(select, keys, last)) {
      throw new Declined(
          Cause.SUMMARY,
          "summaries answer only queries that list their groups and then one aggregate");
    }
    String function = select.distinct() ? "" : function(star, measure, (Expr.Aggregate) last);
    // The aggregate's argument is matched as if it were one more key.
    List<Select.Item> values =
        Stream.concat(
                keys.stream(),
                function.isEmpty() || function.equals(MEASURE)
                    ? Stream.empty()
                    : last.args().stream())
            .map(value -> new Select.Item(value, null))
            .toList();
    Offer levels = Offer.ofAll(star, lossy, Set.of(), part -> false);
    Match match =
        Matching.of(
            levels,
            block.withSelect(
                new Select(
                    true,
                    values,
                    select.from(),
                    select.where(),
                    List.of(),
                    null,
                    null,
                    List.of())));
    if (match.doubt() != null || !match.direct()) {
      throw new Declined(
          requireNonNullElse(
              match.doubt(),
              new Decline(
                  Cause.SUMMARY, "it needs the tables as well as the levels of a summary", null)));
    }
    Select translated =
        match
            .select()
            .map(
                expr ->
                    expr.replace(
                        Expr.Column.class,
                        column ->
                            new Expr.Column(
                                "v",
                                "l"
                                    + ViewSet.levelColumns(star.cube().levels())
                                        .indexOf(column.name()),
                                column.type())));
    Span limit = syntax.query().limit();
    return new SummaryQuery(
        star.cube().levels().close(match.levels()),
        translated.values(),
        keys.size(),
        function,
        translated.where(),
        new ResultNames(star.dialect(), syntax, engine)
            .give(block.block(), select).items().stream()
                .map(item -> requireNonNull(item.name()))
                .toList(),
        select.order().stream()
            .map(sort -> sort.withKey(Exprs.number(select.values().indexOf(sort.key()) + 1L)))
            .toList(),
        limit == null ? "" : " " + limit.in(sql));
  }

  private static boolean isPlain(Select select, List<Expr> keys, Expr last) {
    return select.having() == null
        && select.qualify() == null
        && select.order().stream().map(Sort::key).allMatch(select.values()::contains)
        && (select.distinct()
            ? select.groups().isEmpty()
            : last instanceof Expr.Aggregate
                && Set.copyOf(keys).equals(Set.copyOf(select.groups())))
        && keys.stream()
            .allMatch(
                key -> key.contains(Expr.Column.class) && !key.contains(Expr.Aggregate.class));
  }

  private static String function(Star star, Expr.Aggregate measure, Expr.Aggregate last) {
    if (last.equals(measure)) {
      return MEASURE;
    }
    boolean counts = last.name().equals("count");
    if (!measure.equals(Exprs.COUNT_ROWS)
        || !OF_LEVELS.contains(last.name())
        || last.args().size() != 1
        || (last.distinct() && !counts)) {
      throw new Declined(
          Cause.SUMMARY,
          "the summaries hold "
              + SqlWriter.describe(measure)
              + ", not "
              + SqlWriter.describe(last));
    }
    if (!counts && !star.typing().typeOf(last.arg(0)).family().isNumber()) {
      throw new Declined(Cause.SUMMARY, "no bound can be given on " + SqlWriter.describe(last));
    }
    return last.distinct() ? "distinct" : last.name();
  }
}
