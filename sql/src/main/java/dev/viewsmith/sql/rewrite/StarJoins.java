package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.bind.Block;
import dev.viewsmith.sql.bind.Input;
import dev.viewsmith.sql.bind.Link;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the star in a SELECT's tables: the fact table, and each table that is joined on the keys of
 * one of the cube's joins. Any other table or subquery stays in the rewrite, joined to the view.
 */
final class StarJoins {

  private final Merging merged;
  private final Map<String, String> aliases = new HashMap<>();
  private final Map<String, StarBlock.Use> tables = new LinkedHashMap<>();
  private final List<Select.Source> others;
  private final List<Expr> where;

  private StarJoins(Merging merged, Select select) {

    this.merged = merged;
    others = new ArrayList<>(select.from());
    where = new ArrayList<>(select.where());
  }

  static StarBlock match(Star star, Block block, Merging merged, Select select) {
    StarJoins joins = new StarJoins(merged, select);
    Select.Source fact = joins.reading(star.fact()).get(0);
    if (fact.left()) {
      throw new Declined(
          Cause.JOIN,
          "it keeps rows that have no fact, which no view holds",
          joins.input(fact).span());
    }
    joins.take(fact, star.fact().name(), List.of());
    star.links().forEach(joins::find);
    if (!joins.reading(star.fact()).isEmpty()) {
      throw new Declined(
          Cause.JOIN,
          "it joins the fact table to itself",
          joins.input(joins.reading(star.fact()).get(0)).span());
    }
    for (Select.Source source : joins.others) {
      if (joins.input(source) instanceof Input.Other other && other.renamed()) {
        throw new Declined(
            Cause.CLAUSE, "it renames the columns of a table that it joins", other.span());
      }
    }
    Map<Expr, Span> mentions = new HashMap<>();
    merged.mentions.forEach(
        (column, span) ->
            mentions.merge(joins.rename(column), span, (a, b) -> a.start() < b.start() ? a : b));
    return new StarBlock(
        block,
        select.withFrom(joins.others, joins.where).map(joins::rename),
        joins.tables,
        merged.inputs,
        mentions);
  }

  private Input input(Select.Source source) {
    return requireNonNull(merged.inputs.get(source.alias()));
  }

  private List<Select.Source> reading(Table table) {
    return others.stream()
        .filter(
            source ->
                input(source) instanceof Input.OfTable input
                    && input.table().location().equals(table.location()))
        .toList();
  }

  private void find(Link link) {
    for (Select.Source source : reading(link.table())) {
      aliases.put(source.alias(), link.name());
      List<Expr> available = source.left() ? source.on() : where;
      List<Expr> keys =
          available.stream()
              .filter(condition -> link.on().stream().anyMatch(part -> same(link, part, condition)))
              .toList();
      // More conditions in a left join's ON make it another join than the cube's.
      if (link.on().stream()
              .allMatch(part -> keys.stream().anyMatch(condition -> same(link, part, condition)))
          && (!source.left() || keys.size() == available.size())) {
        where.removeAll(source.left() ? List.of() : keys);
        take(source, link.name(), keys);
        return;
      }
      aliases.remove(source.alias());
    }
  }

  private void take(Select.Source source, String alias, List<Expr> keys) {
    aliases.put(source.alias(), alias);
    others.remove(source);
    tables.put(
        alias,
        new StarBlock.Use(
            new Select.Source(
                source.relation(), alias, source.left(), Exprs.map(keys, this::rename)),
            (Input.OfTable) input(source)));
  }

  private boolean same(Link link, Expr key, Expr condition) {
    if (!link.keys().contains(key)) {
      Expr renamed = rename(condition);
      return key.equals(renamed)
          || (key instanceof Expr.Operation test
              && (test.operator().isInequality() || test.is(Operator.EQUAL))
              && test.arg(1).op(test.operator().mirrored(), test.arg(0)).equals(renamed));
    }
    if (!condition.is(Operator.EQUAL)) {
      return false;
    }
    Set<Expr> sides =
        new HashSet<>(
            Exprs.map(
                condition.args(),
                side ->
                    rename(
                        side instanceof Expr.Cast cast && cast.type().equals(SqlTypes.VARCHAR)
                            ? cast.value().cast(SqlTypes.TEXT)
                            : side)));
    return sides.equals(new HashSet<>(key.args()));
  }

  private Expr rename(Expr expr) {
    return expr.replace(
        Expr.Column.class,
        column ->
            new Expr.Column(
                aliases.getOrDefault(column.relation(), column.relation()),
                column.name(),
                column.type()));
  }
}
