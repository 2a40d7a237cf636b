package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Something that could be a level: a value of each fact, or with a grain the period of a time.
 *
 * @param zone on whose clock a period is cut, or null for the time's own, and for UTC
 */
record Candidate(Expr value, @Nullable Grain grain, @Nullable String zone) {
  static Candidate of(Expr value) {
    return new Candidate(value, null, null);
  }

  /** Returns what its grains have in common. */
  Candidate clock() {
    return new Candidate(value, null, zone);
  }

  boolean isColumn() {
    return grain == null && value instanceof Expr.Column;
  }

  boolean overlaps(Expr other) {
    return !Collections.disjoint(value.columns(), other.columns());
  }
}
