package dev.viewsmith.sql.ir;

import org.jspecify.annotations.Nullable;

/**
 * Why some SQL is left alone.
 *
 * @param reason a clause about the query, such as "it returns single rows"
 * @param at where in the statement, if that is known
 * @param subject the column or aggregate at fault, if there is one
 */
public record Decline(Cause cause, String reason, @Nullable Span at, @Nullable Expr subject) {
  public Decline(Cause cause, String reason, @Nullable Span at) {
    this(cause, reason, at, null);
  }

  /** Returns this decline, with a place if it had none. */
  public Decline orAt(Span place) {
    return at != null ? this : new Decline(cause, reason, place, subject);
  }
}
