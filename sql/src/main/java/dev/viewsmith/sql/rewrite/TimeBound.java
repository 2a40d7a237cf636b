package dev.viewsmith.sql.rewrite;

import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Operator;
import java.time.LocalDateTime;
import java.util.Optional;

/**
 * A comparison of a time of the star with a value that is fixed within a statement, put with the
 * time on the left.
 */
record TimeBound(Expr time, Operator operator, Expr limit) {
  static Optional<TimeBound> of(Expr condition) {
    if (!(condition instanceof Expr.Operation test)
        || !test.operator().isInequality()
        || StarBlock.readsOthers(test)) {
      return Optional.empty();
    }
    if (!StarBlock.readsStar(test.arg(1))) {
      return Optional.of(new TimeBound(test.arg(0), test.operator(), test.arg(1)));
    }
    return StarBlock.readsStar(test.arg(0))
        ? Optional.empty()
        : Optional.of(new TimeBound(test.arg(1), test.operator().mirrored(), test.arg(0)));
  }

  boolean isLower() {
    return operator == Operator.AT_LEAST || operator == Operator.GREATER;
  }

  /** {@code >=} and {@code <} cut time just before their limit, and the other two just after it. */
  boolean cutsBefore() {
    return operator == Operator.AT_LEAST || operator == Operator.LESS;
  }

  /**
   * Returns the first moment on the later side of its cut, given its limit and whether the time is
   * a date.
   */
  LocalDateTime cut(LocalDateTime limit, boolean ofDates) {
    return cutsBefore() ? limit : ofDates ? limit.plusDays(1) : limit.plusNanos(1000);
  }

  Expr condition() {
    return time.op(operator, limit);
  }
}
