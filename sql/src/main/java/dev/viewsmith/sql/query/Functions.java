package dev.viewsmith.sql.query;

import dev.viewsmith.sql.CallReader;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import java.util.Set;

/**
 * The scalar functions that are known to depend on their arguments alone. Any other might be an
 * aggregate, or have effects.
 */
final class Functions {
  private static final Set<String> PURE =
      Set.of(
          ("abs ceil ceiling floor round trunc sign sqrt exp ln log log10 log2 power pow mod least"
               + " greatest coalesce nullif ifnull nvl if lower upper length char_length concat"
               + " concat_ws substr substring left right replace trim ltrim rtrim lpad rpad reverse"
               + " initcap split_part strpos instr starts_with ends_with contains regexp_replace"
               + " md5 grouping date_trunc date_part datepart to_char strftime date_format"
               + " make_date date year quarter month week weekofyear day dayofmonth dayofweek"
               + " dayofyear isodow hour minute")
              .split(" ", -1));

  private Functions() {}

  /** Declines an expression that calls any other function. */
  static Expr checked(Expr expr) {
    boolean window =
        CallReader.isWindow(expr)
            && !expr.name()
                .matches(
                    "(row_number|rank|dense_rank|percent_rank|cume_dist|ntile|lag|lead|first_value|last_value|nth_value|sum|count|avg|min|max)\\(.*");
    if (window
        || (expr.kind() == Expr.Kind.CALL
            && !PURE.contains(expr.name())
            && !expr.equals(Expr.call("now")))) {
      throw new Declined(
          "viewsmith cannot be sure that the function "
              + expr.name().replaceFirst("\\(.*", "")
              + " gives the same result on a view");
    }
    expr.args().forEach(Functions::checked);
    return expr;
  }

  /**
   * Returns whether an expression's value depends on when the query runs, or on what is bound to
   * it.
   */
  static boolean varies(Expr expr) {
    return expr.kind() == Expr.Kind.PARAMETER
        || expr.is(Expr.Kind.CALL, "now")
        || (expr.kind() == Expr.Kind.LITERAL && expr.name().matches("CURRENT_.*|LOCALTIMESTAMP"))
        || (expr.kind() == Expr.Kind.TEXT
            && expr.name().matches("(?i)now|today|tomorrow|yesterday"))
        || expr.args().stream().anyMatch(Functions::varies);
  }

  /**
   * Returns whether some row's values could make an expression fail, as a division by zero does.
   */
  static boolean canFail(Expr expr) {
    boolean divides =
        (expr.is(Expr.Kind.BINARY, "/") || expr.is(Expr.Kind.BINARY, "%"))
            && expr.arg(1).contains(Expr.Kind.COLUMN)
            && !expr.arg(1).is(Expr.Kind.CALL, "nullif");
    boolean partial =
        expr.kind() == Expr.Kind.CALL
            && expr.name().matches("sqrt|ln|log.*|pow.*|mod|exp|make_date");
    return divides || partial || expr.args().stream().anyMatch(Functions::canFail);
  }
}
