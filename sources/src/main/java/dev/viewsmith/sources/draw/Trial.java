package dev.viewsmith.sources.draw;

import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Grain;
import dev.viewsmith.lattice.Level;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.dialect.Dialect;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Need;
import dev.viewsmith.sql.rewrite.Offer;
import dev.viewsmith.sql.rewrite.StarBlock;
import dev.viewsmith.sql.write.StarSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A star that has some candidates as its levels, on which the rewriter tells what a SELECT needs.
 */
final class Trial {
  /** The levels and the stored aggregates that serve a SELECT. */
  record Served(List<Candidate> levels, List<Expr.Aggregate> aggregates) {}

  private final Star star;
  private final List<Candidate> levels = new ArrayList<>();
  private final Offer offer;

  Trial(Star bare, Collection<Candidate> candidates) {
    List<Dimension> dimensions = new ArrayList<>();
    StarSql sql = new StarSql(bare);
    Map<Candidate, List<Grain>> clocks = new LinkedHashMap<>();
    for (Candidate candidate : new LinkedHashSet<>(candidates)) {
      if (candidate.grain() != null) {
        clocks
            .computeIfAbsent(candidate.clock(), unused -> new ArrayList<>())
            .add(candidate.grain());
      } else {
        String name = "level" + levels.size();
        dimensions.add(
            new Dimension(
                name, List.of(List.of(new Level.OfSql(name, sql.write(candidate.value()))))));
        levels.add(candidate);
      }
    }
    clocks.forEach(
        (clock, grains) -> {
          Dimension time =
              Dimension.ofTime(
                  "time" + levels.size(),
                  LevelText.time(bare, clock.value()),
                  grains,
                  clock.zone());
          dimensions.add(time);
          time.levels()
              .forEach(
                  level ->
                      levels.add(
                          new Candidate(
                              clock.value(), ((Level.OfTime) level).grain(), clock.zone())));
        });
    star = bare.withLevels(new Levels(dimensions));
    offer = Offer.ofAll(star, Set.of(), Set.of(), part -> true);
  }

  /** Returns a candidate as an engine computes it. Spark reads files whose log is DuckDB's SQL. */
  static Expr expression(Star bare, Candidate candidate, Dialect engine) {
    return new Trial(bare, List.of(candidate)).star.in(engine).levels().get(0);
  }

  /** Returns the least that serves a SELECT, out of the candidates that pass a test. */
  Optional<Served> serve(StarBlock block, Predicate<Candidate> offered) {
    Need need =
        Need.first(
            offer.withLevels(
                View.of(
                    IntStream.range(0, levels.size())
                        .filter(level -> offered.test(levels.get(level)))
                        .toArray())),
            block);
    return Optional.ofNullable(need.view())
        .map(
            view ->
                new Served(
                    Arrays.stream(star.cube().levels().leading(view).levels())
                        .mapToObj(levels::get)
                        .toList(),
                    need.aggregates()));
  }
}
