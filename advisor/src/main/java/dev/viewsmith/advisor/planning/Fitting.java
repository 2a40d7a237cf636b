package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.cost.Cuboid;
import dev.viewsmith.advisor.selection.Selector;
import dev.viewsmith.advisor.sizing.ViewMeter;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Task;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sql.export.ViewSql;
import dev.viewsmith.sql.rewrite.ViewSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a budget in bytes hold. A selector goes by formulas, and by guesses of the layouts. So the
 * chosen views are laid out and measured, and chosen again at their true sizes until they fit.
 */
final class Fitting {
  /** After this many choices, the views that save the least for their bytes are left out. */
  private static final int MOST_CHOICES = 6;

  /** Views that take less than this share of what was allowed for them leave room for others. */
  private static final double SNUG = 0.9;

  /** Some chosen views, and all that was known when they were chosen. */
  record Chosen(SearchSpace space, Selector.Choice choice) {}

  private final Limits limits;
  private final @Nullable ViewMeter meter;
  private final Progress progress;

  /** Takes no meter where there is no data. The formulas then stand for what was not measured. */
  Fitting(Limits limits, @Nullable ViewMeter meter, Progress progress) {
    this.limits = limits;
    this.meter = meter;
    this.progress = progress;
  }

  /** Returns a choice whose views fit, given a way to choose within any space. */
  Chosen fit(SearchSpace start, Function<SearchSpace, Chosen> choose) {
    Chosen chosen = choose.apply(start);
    if (!limits.budget().inBytes()) {
      return chosen;
    }
    long budget = limits.budget().limit(start.factRows());
    Map<Cuboid, Long> settled = new HashMap<>();
    for (int round = 1; ; round++) {
      Map<Cuboid, Long> rows = chosen.choice().views();
      long allowed = chosen.space().goal(limits).space(rows);
      Design design = measured(chosen.space().charging(Map.of()), rows);
      long bytes = bytes(design);
      if (bytes <= budget && (round > 1 || (double) bytes >= SNUG * (double) allowed)) {
        return new Chosen(design.space(), chosen.choice());
      }
      if (round == MOST_CHOICES) {
        Design less = trimmed(design, budget);
        return new Chosen(
            less.space(), new Selector.Choice(less.chosen(), chosen.choice().bound()));
      }
      design.views().forEach(view -> settled.merge(view.cuboid(), view.bytes(), Math::max));
      chosen = choose.apply(design.space().charging(settled));
    }
  }

  private static long bytes(Design design) {
    return design.views().stream().mapToLong(PlannedView::bytes).sum();
  }

  private Design trimmed(Design whole, long budget) {
    Design design = whole;
    while (bytes(design) > budget) {
      Optional<PlannedView> worst =
          design.views().stream()
              .filter(view -> !limits.pinned().contains(view.cuboid().anew()))
              .min(Comparator.comparingDouble(view -> view.saving() / (double) view.bytes()));
      if (worst.isEmpty()) {
        throw limits.budget().overPinned(bytes(design), budget);
      }
      Map<Cuboid, Long> rows = design.chosen();
      rows.remove(worst.get().cuboid());
      design = measured(design.space(), rows);
    }
    return design;
  }

  /** Returns some views as they would be laid out, in a space that knows their bytes. */
  private Design measured(SearchSpace space, Map<Cuboid, Long> rows) {
    Design design = new Design(space, limits, PlannedView.all(space, limits, rows), null);
    List<PlannedView> unknown =
        design.views().stream().filter(view -> !space.isMeasured(view)).toList();
    if (meter == null || unknown.isEmpty()) {
      return design;
    }
    Task task =
        Task.start(progress, "Weighing " + Words.count(unknown.size(), "view"), unknown.size());
    List<ViewSet> cubes = design.viewSets(star -> star);
    SearchSpace known = space;
    for (PlannedView view : unknown) {
      ViewSet cube = cubes.get(view.cuboid().cube());
      ViewSet.Built built = cube.named(view.name());
      OptionalLong bytes =
          meter.bytes(
              new ViewSql(cube)
                  .definition(
                      new ViewSet.Built(
                          built.name(),
                          built.levels(),
                          built.rows(),
                          built.stored(),
                          null,
                          built.layout())));
      if (bytes.isPresent()) {
        known = known.withMeasured(view, bytes.getAsLong());
      }
      task.advance(1);
    }
    return new Design(known, limits, PlannedView.all(known, limits, rows), null);
  }
}
