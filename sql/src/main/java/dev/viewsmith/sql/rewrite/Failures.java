package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.dialect.Typing;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A view computes a value for every fact, also for those that a query's filter keeps from failing.
 * What is known to fail on some values is not stored for a query that filters. Anything else is
 * tried on all the facts before it is stored, so the list here only has to foresee facts that are
 * yet to come.
 */
public final class Failures {
  private static final Set<String> PARTIAL =
      Set.of(
          "sqrt",
          "ln",
          "log",
          "log2",
          "log10",
          "power",
          "pow",
          "exp",
          "mod",
          "div",
          "asin",
          "acos",
          "chr",
          "factorial",
          "make_date",
          "make_timestamp",
          "to_date",
          "to_number",
          "strptime");

  private Failures() {}

  /**
   * Returns whether an expression is known to fail on some values, and does not itself guard
   * against them.
   */
  public static boolean isPartial(Typing typing, Expr expr) {
    if (expr instanceof Expr.Case choice) {
      return isPartial(typing, choice.arg(0));
    }
    return (expr.contains(Expr.Column.class) && failsItself(typing, expr))
        || expr.args().stream().anyMatch(arg -> isPartial(typing, arg));
  }

  private static boolean failsItself(Typing typing, Expr expr) {
    if (Stream.of(Operator.DIVIDE, Operator.DIVIDE_WHOLE, Operator.REMAINDER).anyMatch(expr::is)
        || (expr.isCall("mod") && expr.args().size() == 2)) {
      Expr divisor = expr.arg(1);
      return divisor.contains(Expr.Column.class)
          && !(divisor.isCall("nullif")
              && divisor.arg(1).number().filter(number -> number.signum() == 0).isPresent());
    }
    if (expr instanceof Expr.Cast cast) {
      TypeFamily from = typing.typeOf(cast.value()).family();
      return !cast.lenient()
          && !cast.type().is(TypeFamily.TEXT)
          && (from == TypeFamily.TEXT || from == TypeFamily.OTHER);
    }
    return expr instanceof Expr.Call call
        && PARTIAL.contains(call.name())
        && !(call.name().startsWith("pow")
            && call.arg(1)
                .number()
                .filter(power -> power.scale() == 0 && power.signum() > 0)
                .isPresent());
  }
}
