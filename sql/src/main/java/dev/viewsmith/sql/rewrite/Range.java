package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.ir.Operator;
import java.util.Comparator;
import java.util.List;

/**
 * A range of time that misses the edges of a level's periods. The whole periods inside it are read
 * from the view, and its two ends from the facts. Both sides are split at the same two moments,
 * which lie inside the range, so it is right for any limits: parameters, NULL, or the wrong way
 * round.
 *
 * <pre>
 * ts >= '2024-01-20' AND ts < '2024-04-10'
 * view:  v.ts_month >= '2024-02-01' AND v.ts_month < '2024-04-01'
 * facts: ts >= '2024-01-20' AND ts < '2024-04-10' AND (ts < '2024-02-01' OR ts >= '2024-04-01')
 * </pre>
 */
record Range(List<Limit> limits) {
  /** Returns the longest period of which a part may have to be read from the facts. */
  Grain grain() {
    return limits.stream().map(Limit::grain).max(Comparator.naturalOrder()).orElseThrow();
  }

  /** Returns whether two of its limits are constants with no whole period between them. */
  boolean holdsNoPeriod() {
    return limits.stream()
        .anyMatch(
            lower ->
                limits.stream()
                    .anyMatch(
                        upper ->
                            lower.bound().isLower()
                                && !upper.bound().isLower()
                                && lower.level().equals(upper.level())
                                && lower
                                    .constantEdge()
                                    .flatMap(
                                        from ->
                                            upper.constantEdge().filter(to -> !from.isBefore(to)))
                                    .isPresent()));
  }

  /** Returns the conditions on the view's whole periods. */
  List<Expr> periods() {
    return limits.stream().flatMap(limit -> limit.periods().stream()).toList();
  }

  /** Returns the conditions on all its facts. */
  List<Expr> whole() {
    return limits.stream().map(limit -> limit.bound().condition()).toList();
  }

  /** Returns the condition on its facts that lie in no whole period. */
  Expr ends() {
    return Exprs.op(Operator.OR, limits.stream().map(Limit::beyondEdge).toList());
  }
}
