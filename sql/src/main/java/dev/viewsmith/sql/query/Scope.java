package dev.viewsmith.sql.query;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names that one SELECT can see. */
final class Scope {
  private final Map<String, List<Select.Item>> relations = new LinkedHashMap<>();

  /** The right sides of USING, which a bare name or * does not mean. */
  private final Set<Expr> hidden = new HashSet<>();

  void add(String alias, List<Select.Item> columns) {
    if (relations.put(Words.fold(alias), columns) != null) {
      throw new Declined("it names two tables " + alias);
    }
  }

  void hide(Expr column) {
    hidden.add(column);
  }

  List<Select.Item> columns(@Nullable String table) {
    if (table == null) {
      return relations.values().stream()
          .flatMap(List::stream)
          .filter(item -> !hidden.contains(item.expr()))
          .toList();
    }
    return Optional.ofNullable(relations.get(Words.fold(table)))
        .orElseThrow(() -> new Declined("it has no table named " + table));
  }

  /** Finds the one item of a name. An exact match comes before one that differs in case. */
  static Optional<Expr> find(List<Select.Item> items, String name) {
    List<Select.Item> alike =
        items.stream()
            .filter(
                item -> item.alias() != null && Words.fold(item.alias()).equals(Words.fold(name)))
            .toList();
    List<Expr> found = alike.stream().map(Select.Item::expr).distinct().toList();
    if (found.size() > 1) {
      boolean oneTable =
          found.stream()
              .allMatch(
                  expr ->
                      expr.kind() == Expr.Kind.COLUMN
                          && expr.qualifier().equals(found.get(0).qualifier()));
      List<Select.Item> exact = alike.stream().filter(item -> name.equals(item.alias())).toList();
      if (!oneTable || exact.size() != 1) {
        throw new Declined("the name " + name + " could mean two columns");
      }
      return Optional.of(exact.get(0).expr());
    }
    return found.stream().findFirst();
  }

  Expr resolve(@Nullable String table, String name) {
    return resolve(table, name, List.of());
  }

  /** Resolves a column, or else one of the result's aliases. */
  Expr resolve(@Nullable String table, String name, List<Select.Item> outputs) {
    return find(columns(table), name)
        .or(() -> table == null ? find(outputs, name) : Optional.empty())
        .orElseThrow(
            () -> new Declined("there is no column " + (table == null ? "" : table + ".") + name));
  }
}
