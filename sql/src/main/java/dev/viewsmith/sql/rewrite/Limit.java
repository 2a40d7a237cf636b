package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.sql.ir.Expr;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * One limit of a {@link Range}, and the edge of a period at which the view takes over from the
 * facts.
 */
interface Limit {
  TimeLevel level();

  TimeBound bound();

  /** Ends of under a day would save little, and a zone's clocks can show an hour twice. */
  default Grain grain() {
    return Collections.max(List.of(Grain.DAY, level().grain()));
  }

  /** Returns the conditions on the view's whole periods. */
  List<Expr> periods();

  /**
   * Returns the condition on the facts that lie beyond the edge, in a form that an index can serve.
   */
  Expr beyondEdge();

  /** Returns the edge, where the limit is a constant. */
  Optional<LocalDateTime> constantEdge();
}
