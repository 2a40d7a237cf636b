package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A SELECT that aggregates the star. The columns of the star's tables are the star's own.
 *
 * @param select its clauses, with only the sources that are not the star's, and without the keys of
 *     the star's joins
 * @param tables how it reads the fact table and each join, by the star's names, the fact table
 *     first
 * @param inputs what each other source is, by its id
 * @param mentions where each column is first named
 */
public record StarBlock(
    Block block,
    Select select,
    Map<String, Use> tables,
    Map<String, Input> inputs,
    Map<Expr, Span> mentions) {
  /**
   * One of the star's tables in a query, with the conditions that join it as the query has them.
   */
  public record Use(Select.Source source, Input.OfTable input) {}

  public static boolean isOfStar(Expr.Column column) {
    return !column.relation().startsWith(Input.ID);
  }

  public static boolean readsStar(Expr expr) {
    return expr.any(part -> part instanceof Expr.Column column && isOfStar(column));
  }

  /** Returns whether an expression needs more than one fact's row, parameters and the session. */
  static boolean readsOthers(Expr expr) {
    return expr.any(
        part ->
            (part instanceof Expr.Column column && !isOfStar(column))
                || part instanceof Expr.Outer
                || part instanceof Expr.Subquery);
  }

  /** Returns whether an expression has one value for each fact, whoever computes it and when. */
  public static boolean isOfFact(Star star, Expr expr) {
    return readsStar(expr)
        && !readsOthers(expr)
        && !expr.any(
            part ->
                part instanceof Expr.Parameter
                    || part instanceof Expr.Aggregate
                    || part instanceof Expr.Window
                    || part instanceof Expr.Collate)
        && star.typing().volatility(expr) == Volatility.IMMUTABLE;
  }

  /** Returns whether it drops the facts that find no row in a join. */
  boolean requires(String link) {
    Use use = tables.get(link);
    return use != null && !use.source().left();
  }

  /** Returns the values of single facts that it aggregates. */
  public List<Expr> aggregatedValues() {
    return Exprs.find(select.results(), Expr.Aggregate.class).stream()
        .flatMap(aggregate -> aggregate.values().stream())
        .filter(
            value ->
                readsStar(value)
                    && !readsOthers(value)
                    && !value.any(
                        part ->
                            part instanceof Expr.Parameter
                                || part instanceof Expr.Aggregate
                                || part instanceof Expr.Window))
        .toList();
  }

  public StarBlock withSelect(Select other) {
    return new StarBlock(block, other, tables, inputs, mentions);
  }

  /** Returns why one of its tables may not be the star's after all. */
  public Optional<Decline> doubt() {
    return tables.values().stream()
        .flatMap(use -> Stream.ofNullable(use.input().doubt()))
        .findFirst();
  }

  /** Gives a decline the place of the column that it is about, or else of the SELECT. */
  Decline place(Decline decline) {
    return decline.orAt(
        Stream.ofNullable(decline.subject())
            .flatMap(subject -> subject.columns().stream())
            .flatMap(column -> Stream.ofNullable(mentions.get(column)))
            .findFirst()
            .orElse(block.span()));
  }
}
