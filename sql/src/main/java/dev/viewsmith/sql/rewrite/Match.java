package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Select;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT in terms of one view.
 *
 * @param levels the levels that it reads, without the coarser ones
 * @param stored the aggregates that it reads
 * @param ends the grain outside whose whole periods it reads the facts too, if it does
 * @param direct whether it reads the view and nothing else
 * @param doubt why it cannot be run, where it was matched only to plan for it
 * @param filters the conditions that it applies to the view's rows
 * @param joinedBack the star's joins that it makes after all
 */
public record Match(
    Select select,
    View levels,
    List<Expr.Aggregate> stored,
    @Nullable Grain ends,
    boolean direct,
    @Nullable Decline doubt,
    List<Filter> filters,
    Set<String> joinedBack) {
  /**
   * A condition, as the facts and as the view have it.
   *
   * @param levels those that it reads there
   */
  public record Filter(Expr ofFacts, Expr ofView, View levels) {}
}
