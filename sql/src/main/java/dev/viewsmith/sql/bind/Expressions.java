package dev.viewsmith.sql.bind;

import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Identifier;
import dev.viewsmith.sql.ir.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one scope. */
final class Expressions {
  /** Says what a bare name means where an alias of the select list could come before a column. */
  interface Aliases {
    Aliases NONE = (name, inAggregate) -> Optional.empty();

    Optional<Expr> find(Expr.Name name, boolean inAggregate);
  }

  /** Where each column is first named. */
  final Map<Expr, Span> mentions = new HashMap<>();

  private final Binder binder;
  private final Scope scope;
  private final Binder.@Nullable Named with;
  private final NormalForms forms;

  Expressions(Binder binder, Scope scope, Binder.@Nullable Named with) {
    this.binder = binder;
    this.scope = scope;
    this.with = with;
    forms = new NormalForms(binder.star.dialect(), binder.star.typing());
  }

  Expr bind(Expr expr) {
    return bind(expr, Aliases.NONE);
  }

  Expr bind(Expr expr, Aliases aliases) {
    return bind(expr, aliases, false);
  }

  private Expr bind(Expr expr, Aliases aliases, boolean inAggregate) {
    if (expr instanceof Expr.Name name) {
      return (name.parts().size() == 1 ? aliases.find(name, inAggregate) : Optional.<Expr>empty())
          .orElseGet(() -> field(name).value());
    }
    if (expr instanceof Expr.Session word) {
      // Some engines let a column of that name come first.
      Expr.Name name = new Expr.Name(List.of(new Identifier(word.name(), false)), scope.owner());
      boolean hidden =
          scope.chain().stream()
              .anyMatch(level -> !binder.columns.matching(level.visible(), name.last()).isEmpty());
      return hidden
          ? binder.columns.unsure(scope, name, word + " could be a column or the keyword").value()
          : word;
    }
    if (expr instanceof Expr.Subquery subquery) {
      binder.subquery(subquery, scope, with);
      return binder.columns.reachesOutOf(subquery.span())
          ? new Expr.Unread(
              new Decline(
                  Cause.CORRELATION, "it holds a subquery that may read its rows", subquery.span()),
              List.of(subquery))
          : subquery;
    }
    boolean inside = inAggregate || forms.isAggregate(expr);
    return forms.of(expr.map(arg -> bind(arg, aliases, inside)));
  }

  Scope.Field field(Expr.Name name) {
    Scope.Field field = binder.columns.resolve(scope, name);
    mentions.putIfAbsent(field.value(), name.span());
    return field;
  }
}
