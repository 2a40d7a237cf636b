package dev.viewsmith.sql.bind;

import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Span;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells which column a name means, and remembers each name that reaches out of its SELECT. A name
 * that it cannot be sure of is {@link Expr.Unread}, and is taken to reach as far as it might.
 */
final class ColumnNames {
  /** Columns that tables have without listing them. */
  private static final Set<String> HIDDEN =
      Set.of("rowid", "ctid", "tableoid", "xmin", "xmax", "cmin", "cmax", "_metadata");

  private record Reach(Span name, Span owner) {}

  private final Dialect dialect;
  private final TableNames tables;
  private final List<Reach> reaches = new ArrayList<>();
  private final Map<Span, List<Identifier>> aliases = new HashMap<>();

  ColumnNames(Star star) {
    dialect = star.dialect();
    tables = new TableNames(star);
  }

  /** Returns whether a name in some text means, or may mean, a column from outside that text. */
  boolean reachesOutOf(Span span) {
    return reaches.stream()
        .anyMatch(reach -> span.contains(reach.name()) && !span.contains(reach.owner()));
  }

  /**
   * Returns the fields that a name can mean. An exact match comes before one that differs in case.
   */
  List<Scope.Field> matching(List<Scope.Field> fields, Identifier name) {
    List<Scope.Field> exact =
        fields.stream()
            .filter(field -> field.name() != null && dialect.matches(name, field.name()))
            .toList();
    return !exact.isEmpty()
        ? exact
        : fields.stream()
            .filter(
                field ->
                    field.ofStar() && field.name() != null && tables.matches(name, field.name()))
            .toList();
  }

  /**
   * Returns whether a bare name that no listed column has could still be a column, here or further
   * out.
   */
  boolean mayBeColumn(Scope scope, Identifier name) {
    return HIDDEN.contains(Words.fold(name.text()))
        || scope.chain().stream()
            .anyMatch(each -> !each.open().isEmpty() || !matching(each.visible(), name).isEmpty());
  }

  /** Notes the aliases of a SELECT, where its subqueries can see them. */
  void declare(Span owner, List<Identifier> visible) {
    aliases.put(owner, visible);
  }

  private boolean isAlias(Scope level, Identifier name) {
    return aliases.getOrDefault(level.owner(), List.of()).stream()
        .anyMatch(alias -> dialect.matches(name, dialect.fold(alias)));
  }

  /** Returns the ranges of one scope that a qualifier means. */
  List<Scope.Range> ranges(Scope scope, List<Identifier> qualifier) {
    return scope.ranges().stream()
        .filter(
            range ->
                !range.name().isEmpty()
                    && (qualifier.size() == 1 || !range.aliased())
                    && IntStream.rangeClosed(1, Math.min(qualifier.size(), range.name().size()))
                        .allMatch(
                            back ->
                                dialect.matches(
                                    qualifier.get(qualifier.size() - back),
                                    dialect.fold(range.name().get(range.name().size() - back)))))
        .toList();
  }

  Scope.Field resolve(Scope scope, Expr.Name name) {
    List<Identifier> qualifier = name.parts().subList(0, name.parts().size() - 1);
    for (Scope level : scope.chain()) {
      List<Scope.Range> named = qualifier.isEmpty() ? level.ranges() : ranges(level, qualifier);
      if (!qualifier.isEmpty() && named.size() != 1) {
        // It may be a field of a column instead.
        if (named.size() > 1 || !matching(level.visible(), qualifier.get(0)).isEmpty()) {
          return unsure(
              scope, name, "viewsmith cannot tell which table " + qualifier.get(0).text() + " is");
        }
        continue;
      }
      List<Scope.Field> found =
          matching(qualifier.isEmpty() ? level.visible() : named.get(0).fields(), name.last());
      List<Scope.Range> open = named.stream().filter(Scope.Range::open).toList();
      if (found.size() > 1) {
        return unsure(scope, name, "the name " + name.last().text() + " could mean two columns");
      }
      if (found.size() == 1) {
        return seenFrom(scope, level, name, found.get(0));
      }
      if (!open.isEmpty()) {
        return ofOpen(scope, level, name, open);
      }
      if (!qualifier.isEmpty()
          || (!level.owner().equals(scope.owner()) && isAlias(level, name.last()))
          || HIDDEN.contains(Words.fold(name.last().text()))) {
        break;
      }
    }
    return unsure(
        scope,
        name,
        "there is no column "
            + name.parts().stream().map(Identifier::text).collect(Collectors.joining(".")));
  }

  /** A table whose columns are not known has the name, if nothing else could. */
  private Scope.Field ofOpen(Scope scope, Scope level, Expr.Name name, List<Scope.Range> open) {
    Scope outer = level.parent();
    boolean elsewhere =
        name.parts().size() == 1
            && outer != null
            && (mayBeColumn(outer, name.last())
                || outer.chain().stream().anyMatch(each -> isAlias(each, name.last())));
    // A table's own name stands for its whole row.
    boolean row = name.parts().size() == 1 && !ranges(level, name.parts()).isEmpty();
    if (elsewhere || row || open.size() > 1) {
      String reason = "viewsmith cannot tell which table has the column " + name.last().text();
      return elsewhere || !level.equals(scope) ? unsure(scope, name, reason) : unread(name, reason);
    }
    String column = dialect.fold(name.last());
    return seenFrom(
        scope,
        level,
        name,
        new Scope.Field(
            column, new Expr.Column(open.get(0).id(), column, SqlTypes.UNKNOWN), false));
  }

  private Scope.Field seenFrom(Scope scope, Scope level, Expr.Name name, Scope.Field field) {
    if (level.owner().equals(scope.owner())) {
      return field;
    }
    reaches.add(new Reach(name.span(), level.owner()));
    SqlType type = field.value() instanceof Expr.Column column ? column.type() : SqlTypes.UNKNOWN;
    return new Scope.Field(
        field.name(), new Expr.Outer(qualified(scope, level, name, field), type), false);
  }

  /** Gives a bare name its table, since a view may have a column of that name. */
  private List<Identifier> qualified(Scope scope, Scope level, Expr.Name name, Scope.Field field) {
    return level.ranges().stream()
        .filter(
            range ->
                name.parts().size() == 1
                    && !range.name().isEmpty()
                    && field.value() instanceof Expr.Column column
                    && column.relation().equals(range.id()))
        .map(range -> range.name().get(range.name().size() - 1))
        .filter(
            table ->
                scope.chain().stream()
                        .takeWhile(inner -> !inner.owner().equals(level.owner()))
                        .allMatch(inner -> ranges(inner, List.of(table)).isEmpty())
                    && ranges(level, List.of(table)).size() == 1)
        .findFirst()
        .map(table -> List.of(table, name.last()))
        .orElse(name.parts());
  }

  Scope.Field unsure(Scope scope, Expr.Name name, String reason) {
    scope.chain().forEach(level -> reaches.add(new Reach(name.span(), level.owner())));
    return unread(name, reason);
  }

  private Scope.Field unread(Expr.Name name, String reason) {
    return new Scope.Field(
        dialect.fold(name.last()),
        new Expr.Unread(new Decline(Cause.NAME, reason, name.span()), List.of()),
        false);
  }
}
