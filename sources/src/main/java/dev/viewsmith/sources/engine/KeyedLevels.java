package dev.viewsmith.sources.engine;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.type.Equality;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Levels that a few keys of the fact table decide, as a customer's number decides all that the
 * customer's row and the rows behind it hold. They can be computed once for each key that occurs,
 * whatever the joins' conditions are, and whether or not a key finds a match.
 *
 * @param keys the columns of the fact table that the levels and their joins read
 */
public record KeyedLevels(Set<Expr.Column> keys, View levels) {
  /** Returns the levels of joined tables by their keys. A key that is a level goes with them. */
  public static List<KeyedLevels> of(Star star) {
    Map<Set<Expr.Column>, View> byKeys = new LinkedHashMap<>();
    Set<Set<Expr.Column>> ofJoins = new HashSet<>();
    for (int level = 0; level < star.levels().size(); level++) {
      Expr value = star.levels().get(level);
      Set<Expr.Column> keys =
          Stream.concat(
                  Stream.of(value),
                  star.linksFor(List.of(value)).stream().flatMap(link -> link.on().stream()))
              .flatMap(part -> part.columns().stream())
              .filter(column -> isOfFact(star, column))
              .collect(Collectors.toCollection(LinkedHashSet::new));
      // A level could tell apart keys that are equal but not alike, such as 1.0 and 1.00.
      if (!keys.isEmpty()
          && star.isFixed(level)
          && keys.stream().allMatch(key -> key.type().equality() == Equality.IDENTICAL)) {
        byKeys.merge(keys, View.of(level), View::union);
        if (value.columns().stream().noneMatch(column -> isOfFact(star, column))) {
          ofJoins.add(keys);
        }
      }
    }
    return byKeys.entrySet().stream()
        .filter(group -> ofJoins.contains(group.getKey()))
        .map(group -> new KeyedLevels(group.getKey(), group.getValue()))
        .toList();
  }

  private static boolean isOfFact(Star star, Expr.Column column) {
    return column.relation().equals(star.fact().name());
  }

  /** Returns the keys' names in a list, as SQL. */
  public String keyList(Dialect dialect) {
    return keys.stream().map(key -> dialect.quoted(key.name())).collect(Collectors.joining(", "));
  }
}
