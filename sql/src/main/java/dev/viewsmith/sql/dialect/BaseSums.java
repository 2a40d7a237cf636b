package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.function.Sums;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.type.SqlType;

/** What engines share in their sums: a view stores the plain sum, and a variance is a double. */
abstract class BaseSums implements Sums {
  private final TypeRules types;

  BaseSums(TypeRules types) {
    this.types = types;
  }

  @Override
  public final SqlType typeOf(Expr expr) {
    return types.typeOf(expr);
  }

  @Override
  public Expr.Aggregate storedSum(Expr value) {
    return Exprs.aggregate("sum", value);
  }

  @Override
  public boolean hasExactVariance(Expr value) {
    return false;
  }

  /** The engine may have told this type, even where the value's own is not known. */
  final SqlType sumType(Expr value) {
    return typeOf(Exprs.aggregate("sum", value));
  }

  /** Casts a value unless it has the type already. */
  final Expr as(SqlType type, Expr value) {
    return typeOf(value).equals(type) ? value : value.cast(type);
  }

  static Declined noNumber(Expr value) {
    return new Declined(
        Cause.TYPE, "it aggregates a value that viewsmith cannot tell to be a number", value);
  }
}
