package dev.viewsmith.sql.ir;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT, with its names bound. Its inner joins come first, and then its left joins in order.
 *
 * @param groups each a key or an {@link Expr.Grouping}; empty without GROUP BY
 */
public record Select(
    boolean distinct,
    List<Item> items,
    List<Source> from,
    List<Expr> where,
    List<Expr> groups,
    @Nullable Expr having,
    @Nullable Expr qualify,
    List<Sort> order) {

  /** A column of the result, which gets no alias where its name is null. */
  public record Item(Expr value, @Nullable String name) {}

  /** A relation under its alias. The first has no conditions, and is not {@code left}. */
  public record Source(Relation relation, String alias, boolean left, List<Expr> on) {
    public static Source of(Relation relation, String alias) {
      return new Source(relation, alias, false, List.of());
    }
  }

  public static Select of(
      List<Item> items, List<Source> from, List<Expr> where, List<Expr> groups) {
    return new Select(false, items, from, where, groups, null, null, List.of());
  }

  public List<Expr> values() {
    return items.stream().map(Item::value).toList();
  }

  /** Returns the expressions that are computed for each row of the result. */
  public List<Expr> results() {
    return Stream.of(
            values().stream(),
            Stream.ofNullable(having),
            Stream.ofNullable(qualify),
            order.stream().map(Sort::key))
        .flatMap(each -> each)
        .toList();
  }

  /** Returns the conditions of WHERE and of the joins. */
  public List<Expr> conditions() {
    return Stream.concat(from.stream().flatMap(source -> source.on().stream()), where.stream())
        .toList();
  }

  public List<Expr> expressions() {
    return Stream.of(results(), conditions(), groups).flatMap(List::stream).toList();
  }

  /** Returns every expression that it groups by. */
  public List<Expr> keys() {
    return groups.stream().flatMap(Select::keys).distinct().toList();
  }

  private static Stream<Expr> keys(Expr group) {
    return group instanceof Expr.Grouping
        ? group.args().stream().flatMap(Select::keys)
        : Stream.of(group);
  }

  /** Returns whether some of its groups leave out some of its keys. */
  public boolean hasGroupingSets() {
    return groups.stream()
        .anyMatch(
            group -> group instanceof Expr.Grouping set && set.kind() != Expr.Grouping.Kind.LIST);
  }

  /** Returns whether it returns groups, and not the rows that it reads. */
  public boolean aggregates() {
    return !groups.isEmpty()
        || having != null
        || results().stream().anyMatch(expr -> expr.contains(Expr.Aggregate.class));
  }

  public Select withFrom(List<Source> sources, List<Expr> conditions) {
    return new Select(distinct, items, sources, conditions, groups, having, qualify, order);
  }

  public Select withItems(List<Item> others) {
    return new Select(distinct, others, from, where, groups, having, qualify, order);
  }

  public Select withGroups(List<Expr> others) {
    return new Select(distinct, items, from, where, others, having, qualify, order);
  }

  /** Returns this SELECT with each of its {@link #results} replaced. */
  public Select mapResults(UnaryOperator<Expr> replace) {
    return new Select(
        distinct,
        items.stream().map(item -> new Item(replace.apply(item.value()), item.name())).toList(),
        from,
        where,
        groups,
        having == null ? null : replace.apply(having),
        qualify == null ? null : replace.apply(qualify),
        order.stream().map(sort -> sort.withKey(replace.apply(sort.key()))).toList());
  }

  /** Returns this SELECT with each of its {@link #conditions} replaced. */
  public Select mapConditions(UnaryOperator<Expr> replace) {
    return withFrom(
        from.stream()
            .map(
                source ->
                    new Source(
                        source.relation(),
                        source.alias(),
                        source.left(),
                        Exprs.map(source.on(), replace)))
            .toList(),
        Exprs.map(where, replace));
  }

  /** Returns this SELECT with each of its {@link #keys} replaced. */
  public Select mapKeys(UnaryOperator<Expr> replace) {
    return withGroups(Exprs.map(groups, group -> mapKeys(group, replace)));
  }

  private static Expr mapKeys(Expr group, UnaryOperator<Expr> replace) {
    return group instanceof Expr.Grouping
        ? group.map(arg -> mapKeys(arg, replace))
        : replace.apply(group);
  }

  public Select map(UnaryOperator<Expr> replace) {
    return mapResults(replace).mapConditions(replace).mapKeys(replace);
  }
}
