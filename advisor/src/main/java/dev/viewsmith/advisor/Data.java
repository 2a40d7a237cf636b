package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.StarChecks;
import dev.viewsmith.sources.log.LoggedQueries;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.function.AggregateFunctions;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.ir.Exprs;
import dev.viewsmith.sql.rewrite.Measures;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cube's opened and checked source, which remembers the facts of the last levels and workload
 * asked for.
 */
final class Data implements AutoCloseable {
  final Source source;

  private final Progress progress;
  private final Set<String> lossy = new TreeSet<>();
  private final List<String> warnings;
  private @Nullable Subject last;
  private List<Dimension> lastLevels = List.of();
  private List<LoggedQueries.Entry> lastEntries = List.of();

  Data(Cube cube, Progress progress) {
    this(Source.open(cube, progress), progress);
  }

  Data(Source source, Progress progress) {
    this.progress = progress;
    this.source = source;
    try {
      StarChecks checks = new StarChecks(source.star(), source.database());
      Map<String, Long> unmatched = checks.unmatchedRows();
      unmatched.keySet().stream()
          .filter(join -> unmatched.getOrDefault(join, 0L) > 0)
          .forEach(lossy::add);
      warnings = checks.warnings(unmatched);
    } catch (RuntimeException | Error e) {
      source.close();
      throw e;
    }
  }

  Optional<Subject> last() {
    return Optional.ofNullable(last);
  }

  Set<String> lossy() {
    return lossy;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Returns the subject for some of the cube's levels and a workload, which may be empty. */
  Subject subject(Levels levels, List<LoggedQueries.Entry> entries) {
    if (last != null && entries.equals(lastEntries) && lastLevels.equals(levels.dimensions())) {
      return last;
    }
    Star star = typed(source.star().withLevels(levels));
    Demand demand =
        entries.isEmpty()
            ? Demand.none(star, lossy)
            : Demand.of(star, lossy, entries, source.database(), progress);
    StarChecks checks = new StarChecks(demand.star(), source.database());

    Levels needed = demand.star().cube().levels();
    Subject earlier =
        last != null && last.levels().dimensions().equals(needed.dimensions()) ? last : null;
    last = null;
    Facts facts = earlier != null ? earlier.facts() : source.facts(demand.star());
    last =
        Subject.of(
            demand,
            earlier != null ? earlier.sizer() : new Sizer(needed, facts),
            facts,
            checks::aggregateWidths,
            warnings);
    lastEntries = entries;
    lastLevels = levels.dimensions();
    return last;
  }

  /**
   * Refuses a measure that the engine cannot compute, and notes the types of the cube's own
   * expressions.
   */
  private Star typed(Star star) {
    new StarChecks(star, source.database()).aggregateWidths(Measures.stored(star));
    return new Probe(source.database())
        .withTypes(
            star,
            Stream.concat(
                    star.levels().stream(),
                    Exprs.find(star.measures().values(), Expr.Aggregate.class).stream()
                        .map(AggregateFunctions::value))
                .toList());
  }

  @Override
  public void close() {
    source.close();
  }
}
