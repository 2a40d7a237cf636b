package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Cube;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.StarChecks;
import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.Declined;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
    Star star = new Star(source.star().cube().withLevels(levels), source.star().tables());
    if (last != null && entries.equals(lastEntries) && lastLevels.equals(levels.dimensions())) {
      return last;
    }
    Demand demand =
        entries.isEmpty()
            ? Demand.none(star, lossy)
            : Demand.of(star, lossy, entries, true, progress);
    StarChecks checks = new StarChecks(demand.star(), source.database());
    checks.aggregateWidths(Aggregates.stored(star));
    Levels needed = demand.star().cube().levels();
    Subject earlier =
        last != null && last.levels().dimensions().equals(needed.dimensions()) ? last : null;
    last = null;
    Facts facts = earlier != null ? earlier.facts() : source.facts(demand.star());
    last =
        Subject.of(
            entries.isEmpty() ? demand : runnable(demand, checks),
            earlier != null ? earlier.sizer() : new Sizer(needed, facts),
            facts,
            checks::aggregateWidths,
            warnings);
    lastEntries = entries;
    lastLevels = levels.dimensions();
    return last;
  }

  /**
   * A logged aggregate that the engine cannot compute declines its statements, and does not stop
   * the run.
   */
  private static Demand runnable(Demand demand, StarChecks checks) {
    Map<Expr, Declined> refused = new HashMap<>();
    for (Expr aggregate : demand.storage().aggregates()) {
      try {
        checks.aggregateWidths(List.of(aggregate));
      } catch (InputException e) {
        refused.put(aggregate, new Declined("the engine refuses it. " + e.getMessage()));
      }
    }
    return new Demand(
        demand.star(),
        demand.lossy(),
        demand.needs().stream()
            .map(
                need ->
                    need.aggregates().stream()
                        .filter(refused::containsKey)
                        .findFirst()
                        .map(
                            aggregate ->
                                new Demand.Need(
                                    need.sql(),
                                    need.weight(),
                                    null,
                                    null,
                                    List.of(),
                                    refused.get(aggregate)))
                        .orElse(need))
            .toList(),
        demand.hints());
  }

  @Override
  public void close() {
    source.close();
  }
}
