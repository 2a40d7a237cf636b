package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.ir.Select;
import dev.viewsmith.sql.rewrite.Flattened;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.table.Table;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Finds the star in one SELECT. Its facts are the table from which the others are reached, each by
 * a join that the data shows to be many-to-one.
 */
record JoinTree(Tables tables, Flattened query, Set<Expr> steady) {
  /** Returns the alias of the largest table that is not just looked up from another. */
  Optional<String> root() {
    Map<String, Set<String>> reach = new LinkedHashMap<>();
    query.select().from().stream()
        .filter(source -> !source.left() && query.tables().containsKey(source.alias()))
        .forEach(
            source ->
                reach.put(
                    source.alias(),
                    grow(source.alias(), (next, ids) -> keyed(next, ids).map(role -> Role.SELF))
                        .keySet()));
    return reach.keySet().stream()
        .filter(
            alias ->
                reach.entrySet().stream()
                    .noneMatch(
                        other ->
                            other.getValue().contains(alias)
                                && !requireNonNull(reach.get(alias)).contains(other.getKey())))
        .max(Comparator.comparingLong(alias -> tables.rows(table(alias))));
  }

  /** Adds the roles that lead out from the facts. */
  void addRoles(String root, FactJoins joins) {
    grow(root, (next, ids) -> keyed(next, ids).or(() -> picked(next, ids, joins)).map(joins::add));
  }

  Table table(String alias) {
    return requireNonNull(query.tables().get(alias));
  }

  /** Returns the id of each table that is reached, by its alias. */
  private Map<String, String> grow(
      String root, BiFunction<Select.Source, Map<String, String>, Optional<String>> join) {
    Map<String, String> ids = new LinkedHashMap<>(Map.of(root, Role.FACT));
    for (int known = 0; known < ids.size(); ) {
      // Each round joins only to earlier rounds, so that every table gets its shortest path.
      Map<String, String> before = new LinkedHashMap<>(ids);
      known = ids.size();
      for (Select.Source source : query.select().from()) {
        if (!ids.containsKey(source.alias())
            && query.tables().containsKey(source.alias())
            && table(source.alias()).restriction().isEmpty()
            && tables.rows(table(source.alias())) > 0) {
          join.apply(source, before).ifPresent(id -> ids.put(source.alias(), id));
        }
      }
    }
    return ids;
  }

  private List<Expr> conditions(Select.Source source) {
    return source.left() ? source.on() : query.select().where();
  }

  /** Returns the equalities of a table's columns with those of some others. */
  private List<Expr> equalities(Select.Source source, Set<String> others) {
    return conditions(source).stream()
        .filter(
            condition ->
                condition.is(Operator.EQUAL)
                    && condition.args().stream().allMatch(Expr.Column.class::isInstance)
                    && side(condition, Set.of(source.alias())).isPresent()
                    && side(condition, others).isPresent())
        .distinct()
        .toList();
  }

  private static Optional<Expr.Column> side(Expr equality, Set<String> aliases) {
    return equality.columns().stream()
        .filter(column -> aliases.contains(column.relation()))
        .findFirst();
  }

  private Role role(
      Select.Source source, Map<String, String> ids, List<Expr> equalities, List<Expr> conditions) {
    UnaryOperator<Expr> rename =
        expr -> FactJoins.renamed(expr, alias -> ids.getOrDefault(alias, Role.SELF));
    Map<Expr.Column, String> keys = new LinkedHashMap<>();
    equalities.forEach(
        equality ->
            keys.put(
                (Expr.Column) rename.apply(side(equality, ids.keySet()).orElseThrow()),
                side(equality, Set.of(source.alias())).orElseThrow().name()));
    return new Role(
        table(source.alias()), keys, new LinkedHashSet<>(Exprs.map(conditions, rename)));
  }

  /** Returns a join on nothing but a key of the table: from one table if that is enough. */
  private Optional<Role> keyed(Select.Source source, Map<String, String> ids) {
    return Stream.concat(ids.keySet().stream().map(Set::of), Stream.of(ids.keySet()))
        .map(others -> equalities(source, others))
        .filter(keys -> !keys.isEmpty() && (!source.left() || keys.containsAll(source.on())))
        .map(keys -> role(source, ids, keys, List.of()))
        .filter(role -> tables.isKey(role.table(), Set.copyOf(role.keys().values())))
        .findFirst();
  }

  /**
   * Returns a join whose keys repeat, and whose conditions pick one row: a range of validity, or a
   * mark of the current row.
   */
  private Optional<Role> picked(Select.Source source, Map<String, String> ids, FactJoins joins) {
    List<Expr> keys = equalities(source, ids.keySet());
    List<Expr> usable =
        conditions(source).stream()
            .filter(
                condition -> !keys.contains(condition) && isUsable(condition, source, ids.keySet()))
            .toList();
    List<Expr> ranges =
        usable.stream().filter(condition -> side(condition, ids.keySet()).isPresent()).toList();
    Stream<List<Expr>> tries =
        source.left()
            ? Stream.of(usable)
                .filter(
                    all ->
                        source.on().stream()
                            .allMatch(
                                condition -> keys.contains(condition) || all.contains(condition)))
            : Stream.concat(
                Stream.of(ranges),
                usable.stream()
                    .filter(mark -> !ranges.contains(mark))
                    .map(mark -> Stream.concat(ranges.stream(), Stream.of(mark)).toList()));
    // A table that is larger than the facts holds facts of its own, and trying such a join is slow.
    return keys.isEmpty() || tables.rows(table(source.alias())) > tables.rows(joins.fact)
        ? Optional.empty()
        : tries
            .filter(conditions -> !conditions.isEmpty())
            .map(conditions -> role(source, ids, keys, conditions))
            .filter(
                role ->
                    tables.picksOneRow(
                        joins.fact, joins.joins(joins.withParents(List.of(role)), tables::ref)))
            .findFirst();
  }

  private boolean isUsable(Expr condition, Select.Source source, Set<String> reached) {
    return steady.contains(condition)
        && side(condition, Set.of(source.alias())).isPresent()
        && condition.columns().stream()
            .allMatch(
                column ->
                    column.relation().equals(source.alias()) || reached.contains(column.relation()))
        && StarBlock.isOfFact(tables.blank, FactJoins.renamed(condition, alias -> Role.SELF));
  }
}
