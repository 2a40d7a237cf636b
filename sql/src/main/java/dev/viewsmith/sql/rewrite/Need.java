package dev.viewsmith.sql.rewrite;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.ir.Decline;
import dev.viewsmith.sql.ir.Declined;
import dev.viewsmith.sql.ir.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one read of the facts needs of a view, or why no view can serve it.
 *
 * @param options the least views that can, any one of which will do. The first uses the levels that
 *     are expressions, and the others compute some of those from their columns. The last serves the
 *     most other constants, also inside aggregates, and so need not be least.
 * @param decline why none can; or with a view, why the statement as it stands cannot be rewritten
 * @param matches how it is matched to each option
 * @param existing the names of the views, of those that are built already, that can serve it. Such
 *     a view may have an option's levels and lack an aggregate.
 */
public record Need(
    List<View> options,
    List<Expr.Aggregate> aggregates,
    @Nullable Decline decline,
    List<Match> matches,
    List<String> existing) {
  /** With more expressions than these, only all and none of them are tried. */
  private static final int MOST_MIXED = 3;

  public static Need none(Decline decline) {
    return new Need(List.of(), List.of(), decline, List.of(), List.of());
  }

  /** Returns the first of its options, if it has any. */
  public @Nullable View view() {
    return options.isEmpty() ? null : options.get(0);
  }

  public static Need of(Offer offer, Reading.Read read) {
    if (read.block() == null) {
      return none(requireNonNull(read.decline()));
    }
    Need first = first(offer, read.block());
    return first.options.isEmpty()
        ? none(DeeperReason.behind(requireNonNull(first.decline), offer.star, read.block()))
        : first.withOthers(offer, read.block());
  }

  /** Returns a need with its first option alone. */
  public static Need first(Offer offer, StarBlock block) {
    try {
      Match match = least(offer, block);
      return new Need(
          List.of(offer.star.cube().levels().close(match.levels())),
          match.stored(),
          match.doubt(),
          List.of(match),
          List.of());
    } catch (Declined e) {
      return none(e.decline());
    }
  }

  private Need withOthers(Offer offer, StarBlock block) {
    Levels levels = offer.star.cube().levels();
    Match first = matches.get(0);
    List<View> views = new ArrayList<>(options);
    List<Match> all = new ArrayList<>(matches);
    Consumer<Match> add =
        match -> {
          views.add(levels.close(match.levels()));
          all.add(match);
        };
    int[] computed =
        Arrays.stream(first.levels().levels())
            .filter(
                level ->
                    levels.get(level) instanceof Level.OfSql
                        && !(offer.star.levels().get(level) instanceof Expr.Column)
                        && offer.star.links().stream()
                            .noneMatch(
                                link -> link.matched().equals(offer.star.levels().get(level))))
            .toArray();
    List<View> spared =
        computed.length > MOST_MIXED
            ? List.of(View.of(computed))
            : IntStream.range(1, 1 << computed.length)
                .mapToObj(
                    mix ->
                        View.of(
                            IntStream.range(0, computed.length)
                                .filter(i -> (mix >> i & 1) == 1)
                                .map(i -> computed[i])
                                .toArray()))
                .toList();
    for (View some : spared) {
      tried(offer.withLevels(offer.levels.minus(some)), block)
          .filter(
              other ->
                  first.stored().containsAll(other.stored())
                      && views.stream().noneMatch(levels.close(other.levels())::answers))
          .ifPresent(add);
    }
    if (aggregates.stream().anyMatch(part -> part.contains(Expr.Case.class))) {
      tried(offer.withLevels(offer.levels.minus(View.of(computed))).withPlainAggregates(), block)
          .filter(
              other ->
                  other.stored().stream()
                          .allMatch(
                              part ->
                                  first.stored().contains(part)
                                      || Measures.stored(offer.star).contains(part))
                      && !views.contains(levels.close(other.levels())))
          .ifPresent(add);
    }
    return new Need(List.copyOf(views), aggregates, decline, List.copyOf(all), existing);
  }

  /** Tries its read on a view that is built already, and so has only these columns. */
  public Need triedOn(String name, Offer columns, Set<Expr.Aggregate> stored, StarBlock block) {
    Need there = options.isEmpty() ? this : first(columns, block);
    if (there.options.isEmpty() || !stored.containsAll(there.aggregates)) {
      return this;
    }
    // A coarser period leaves more of a range to the facts, which is not what the read is priced
    // for.
    if (matches.stream().noneMatch(match -> match.ends() == there.matches.get(0).ends())) {
      return this;
    }
    List<String> serving = plus(existing, List.of(name));
    // It may get there by a way that is none of the options, such as a key that is joined back.
    return options.stream().anyMatch(columns.star.cube().levels().close(columns.levels)::answers)
        ? new Need(options, aggregates, decline, matches, serving)
        : new Need(
            plus(options, there.options),
            plus(aggregates, there.aggregates).stream().distinct().toList(),
            decline,
            plus(matches, there.matches),
            serving);
  }

  private static <T> List<T> plus(List<T> some, List<T> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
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

  private static Optional<Match> tried(Offer offer, StarBlock block) {
    try {
      return Optional.of(least(offer, block));
    } catch (Declined e) {
      return Optional.empty();
    }
  }
}
