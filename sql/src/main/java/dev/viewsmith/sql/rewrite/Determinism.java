package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.Functions;
import dev.viewsmith.sql.function.Volatility;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A view's row stands for many facts, so whatever is computed from it must give one answer for the
 * same operands, and must have no effect. The engine's own catalog says which functions do.
 */
final class Determinism {
  /** These put their operands' names into their results, which no catalog tells. */
  private static final Set<String> SEE_NAMES =
      Set.of(
          "struct",
          "struct_pack",
          "struct_insert",
          "struct_update",
          "union_value",
          "alias",
          "json_object");

  private Determinism() {}

  /** Returns why an expression may not be computed from a view, if there is a reason. */
  static Optional<Decline> fault(Star star, Expr expr) {
    if (expr instanceof Expr.Unread unread) {
      return Optional.of(unread.decline());
    }
    for (Expr arg : expr.args()) {
      Optional<Decline> inside = fault(star, arg);
      if (inside.isPresent()) {
        return inside;
      }
    }
    if (expr instanceof Expr.Call call) {
      Functions.Resolved function = resolve(star, call.name(), call.args());
      return function.kind() == Functions.Kind.SCALAR
              && !SEE_NAMES.contains(call.name())
              && function.volatility() != Volatility.VOLATILE
          ? Optional.empty()
          : unsure(call.name(), expr);
    }
    return expr instanceof Expr.Window window
            && resolve(star, window.function().name(), window.function().values()).volatility()
                == Volatility.VOLATILE
        ? unsure(window.function().name(), expr)
        : Optional.empty();
  }

  static Functions.Resolved resolve(Star star, String function, List<Expr> args) {
    return star.typing()
        .functions()
        .resolve(function, args.stream().map(star.typing()::typeOf).toList());
  }

  private static Optional<Decline> unsure(String function, Expr call) {
    return Optional.of(
        new Decline(
            Cause.FUNCTION,
            "viewsmith cannot be sure that the function "
                + function
                + " gives the same result on a view",
            null,
            call));
  }
}
