package dev.viewsmith.sources.draw;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Join;
import dev.viewsmith.lattice.TableRef;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.SqlWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The roles in which a log joins tables to one fact table, and their names. */
final class FactJoins {
  private static final Pattern KEY_WORD =
      Pattern.compile("(?i)[_ ]?(id|key|sk|code|no)$|^[a-z]{1,3}_(?=.{5})");

  final Table fact;
  private final Dialect dialect;
  private final Map<Role, String> ids = new LinkedHashMap<>();

  FactJoins(Table fact, Dialect dialect) {
    this.fact = fact;
    this.dialect = dialect;
  }

  /** Returns a role's id, and notes the role if it is new. */
  String add(Role role) {
    return ids.computeIfAbsent(role, unused -> String.valueOf(ids.size() + 1));
  }

  List<Role> roles() {
    return List.copyOf(ids.keySet());
  }

  /** Returns some roles and those that they hang on, in the order in which they were found. */
  List<Role> withParents(Collection<Role> some) {
    List<Role> all = roles();
    Set<Role> needed = new HashSet<>(some);
    Deque<Role> open = new ArrayDeque<>(some);
    while (!open.isEmpty()) {
      Role role = open.pop();
      Stream.concat(
              role.keys().keySet().stream(),
              Exprs.find(role.conditions(), Expr.Column.class).stream())
          .map(Expr.Column::relation)
          .filter(id -> !id.equals(Role.FACT) && !id.equals(Role.SELF))
          .map(id -> all.get(Integer.parseInt(id) - 1))
          .filter(needed::add)
          .forEach(open::push);
    }
    return Stream.concat(all.stream(), some.stream()).distinct().filter(needed::contains).toList();
  }

  /** Returns a join for each of some roles. A table in several roles is named after their keys. */
  List<Join> joins(List<Role> roles, Function<Table, TableRef> refs) {
    Names names = new Names(List.of(fact.name()));
    Map<String, String> named = new HashMap<>(Map.of(Role.FACT, fact.name()));
    List<Join> joins = new ArrayList<>();
    for (Role role : roles) {
      boolean alone =
          !role.table().equals(fact)
              && roles.stream().filter(other -> other.table().equals(role.table())).count() == 1;
      String name =
          names.numbered(
              new Names(List.of()).plain(alone ? role.table().name() : byKey(role, named)));
      named.put(ids.getOrDefault(role, Role.SELF), name);
      named.put(Role.SELF, name);
      Map<String, String> keys = new LinkedHashMap<>();
      role.keys()
          .forEach(
              (column, key) ->
                  keys.put(
                      (column.relation().equals(Role.FACT)
                              ? ""
                              : named.get(column.relation()) + ".")
                          + column.name(),
                      key));
      joins.add(
          new Join(
              name,
              refs.apply(role.table()),
              keys,
              role.conditions().isEmpty()
                  ? null
                  : SqlWriter.plain(dialect)
                      .write(
                          renamed(
                              Exprs.op(Operator.AND, List.copyOf(role.conditions())),
                              id -> requireNonNull(named.get(id))))));
    }
    return joins;
  }

  private static String byKey(Role role, Map<String, String> named) {
    Expr.Column key = role.keys().keySet().iterator().next();
    String word = KEY_WORD.matcher(key.name()).replaceAll("");
    String own =
        word.isEmpty() || role.keys().size() > 1 || !role.conditions().isEmpty()
            ? role.table().name()
            : word;
    return key.relation().equals(Role.FACT) ? own : named.get(key.relation()) + " " + own;
  }

  static Expr renamed(Expr expr, UnaryOperator<String> relation) {
    return expr.replace(
        Expr.Column.class,
        column -> new Expr.Column(relation.apply(column.relation()), column.name(), column.type()));
  }
}
