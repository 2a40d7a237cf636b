package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one read of the facts needs of a view, or why no view can serve it.
 *
 * @param view the least view that can, or null
 * @param decline why none can; or with a view, why the statement as it stands cannot be rewritten
 */
public record Need(
    @Nullable View view, List<Expr.Aggregate> aggregates, @Nullable Decline decline) {
  public static Need none(Decline decline) {
    return new Need(null, List.of(), decline);
  }

  public static Need of(Offer offer, Reading.Read read) {
    if (read.block() == null) {
      return none(requireNonNull(read.decline()));
    }
    try {
      Match match = least(offer, read.block());
      return new Need(
          offer.star.cube().levels().close(match.levels()), match.stored(), match.doubt());
    } catch (Declined e) {
      return none(e.decline());
    }
  }

  /**
   * Each use of a time takes its coarsest level, which one that is needed anyway may make needless:
   * a year beside a week.
   */
  private static Match least(Offer offer, StarBlock block) {
    Levels levels = offer.star.cube().levels();
    Match best = Matching.of(offer, block);
    int[] times =
        Arrays.stream(levels.leading(levels.close(best.levels())).levels())
            .filter(level -> levels.get(level) instanceof Level.OfTime)
            .toArray();
    for (int level : times.length > 1 ? times : new int[0]) {
      try {
        Match without = Matching.of(offer.withLevels(best.levels().minus(View.of(level))), block);
        best = without.ends() == best.ends() && without.direct() == best.direct() ? without : best;
      } catch (Declined e) {
        // It needs that level.
      }
    }
    return best;
  }
}
