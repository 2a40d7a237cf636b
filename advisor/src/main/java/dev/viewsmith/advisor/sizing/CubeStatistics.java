package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.cost.Engine;
import dev.viewsmith.advisor.cost.EngineFootprint;
import dev.viewsmith.advisor.cost.Footprint;
import dev.viewsmith.advisor.cost.Storage;
import dev.viewsmith.advisor.workload.CubeWorkload;
import dev.viewsmith.advisor.workload.Hints;
import dev.viewsmith.advisor.workload.StoredAggregates;
import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Words;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.engine.Spread;
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Measures;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A star that is ready to be sized: what is asked of it, its facts, the width of its views, and
 * what to warn of.
 */
public record CubeStatistics(
    CubeWorkload workload,
    StoredAggregates storage,
    Facts facts,
    Sizer sizer,
    Map<Expr.Aggregate, Integer> aggregateWidths,
    Footprint footprint,
    @Nullable ViewMeter meter,
    List<String> warnings) {
  /**
   * Makes the statistics.
   *
   * @param measure gives the bytes of each of some aggregates
   * @param source null where there is no data
   */
  static CubeStatistics of(
      CubeWorkload workload,
      Sizer sizer,
      Facts facts,
      Function<List<Expr.Aggregate>, List<Integer>> measure,
      @Nullable Source source,
      List<String> warnings) {
    StoredAggregates storage = workload.storage();
    Star star = workload.star();
    List<Integer> measured = measure.apply(storage.aggregates());
    Map<Expr.Aggregate, Integer> widths = new LinkedHashMap<>();
    storage.aggregates().forEach(aggregate -> widths.put(aggregate, measured.get(widths.size())));
    Storage columns =
        StoredColumns.of(
            Engine.of(source == null ? star.dialect() : source.database().dialect()),
            star,
            storage.aggregates(),
            Stream.concat(
                    IntStream.range(0, star.levels().size()).mapToObj(facts::width),
                    measured.stream())
                .toList(),
            values ->
                source == null
                    ? Collections.nCopies(values.size(), Spread.UNKNOWN)
                    : source.spreads(star, values, facts.rowCount()));
    return new CubeStatistics(
        workload,
        storage,
        facts,
        sizer,
        widths,
        new EngineFootprint(columns, facts.rowCount(), List.copyOf(storage.wanted().values())),
        source == null ? null : new ViewMeter(source.database()),
        Stream.of(warnings, Measures.warnings(workload.star()), Hints.of(workload))
            .flatMap(List::stream)
            .toList());
  }

  /** Returns the same cube with nothing measured yet. */
  public CubeStatistics forgetful() {
    return new CubeStatistics(
        workload,
        storage,
        facts,
        new Sizer(levels(), facts),
        aggregateWidths,
        footprint,
        meter,
        warnings);
  }

  public Star star() {
    return workload.star();
  }

  public Levels levels() {
    return star().cube().levels();
  }

  public long factRows() {
    return sizer.factRows();
  }

  public Map<View, Size> sizes(
      Estimator estimator, List<View> views, Sizer.Settings settings, Progress progress) {
    List<Size> sizes = sizer.sizes(estimator, views, settings, progress);
    Map<View, Size> byView = new LinkedHashMap<>();
    for (int i = 0; i < views.size(); i++) {
      byView.put(views.get(i), sizes.get(i));
    }
    return byView;
  }

  /** Returns the warnings, and one more where the views above a base are too many to list. */
  public List<String> listingNotes(View base) {
    int most = Lattice.listedDimensions(levels(), base);
    return most == levels().dimensions().size()
        ? warnings
        : Stream.concat(
                warnings.stream(),
                Stream.of(
                    "The cube has "
                        + String.format(Locale.ROOT, "%,d", levels().viewCount())
                        + " views, so those of at most "
                        + Words.count(most, base.isTotal() ? "dimension" : "more dimension")
                        + " stand for them all."))
            .toList();
  }
}
