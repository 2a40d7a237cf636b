package dev.viewsmith.sql.rewrite;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Cause;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.write.Names;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Looks behind a missing level for what would stop a SELECT even if the cube had it, so that nobody
 * is told to add a level in vain.
 *
 * <pre>
 * SELECT day, string_agg(note, ',') FROM sales GROUP BY day
 * </pre>
 */
final class DeeperReason {
  /** The causes that no further column mends. */
  private static final Set<Cause> LASTING =
      Set.of(
          Cause.AGGREGATE,
          Cause.LOOSE_EQUALITY,
          Cause.CORRELATION,
          Cause.GROUPING,
          Cause.SINGLE_ROWS);

  private DeeperReason() {}

  /** Returns why a SELECT fails with all its columns as levels, or else the reason that it has. */
  static Decline behind(Decline decline, Star star, StarBlock block) {
    if (decline.cause() != Cause.MISSING_LEVEL && decline.cause() != Cause.TOO_FINE) {
      return decline;
    }
    try {
      Matching.of(Offer.ofAll(withColumns(star, block), Set.of(), Set.of(), part -> true), block);
      return decline;
    } catch (Declined e) {
      return LASTING.contains(e.decline().cause()) ? e.decline() : decline;
    } catch (InputException e) {
      // One of its columns can be a level only inside an expression.
      return decline;
    }
  }

  /** Returns a star whose levels are a SELECT's columns, and the cube's expressions that it has. */
  private static Star withColumns(Star star, StarBlock block) {
    List<Expr> used = block.select().expressions();
    Stream<Expr> values =
        Stream.concat(
            Exprs.find(used, Expr.Column.class).stream().filter(StarBlock::isOfStar),
            star.levels().stream()
                .filter(
                    level ->
                        StarBlock.readsStar(level)
                            && used.stream().anyMatch(expr -> expr.any(level::equals))));
    Names names = new Names(List.of());
    StarSql sql = new StarSql(star);
    List<Dimension> dimensions = new ArrayList<>();
    for (Expr value : values.distinct().toList()) {
      String name = names.numbered(new Names(List.of()).plain(value.columns().get(0).name()));
      dimensions.add(
          new Dimension(name, List.of(List.of(new Level.OfSql(name, sql.write(value))))));
    }
    return star.withLevels(new Levels(dimensions));
  }
}
