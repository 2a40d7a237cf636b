package dev.viewsmith.advisor.sizing;

import static java.util.Objects.requireNonNull;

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
import dev.viewsmith.sql.bind.Star;
import dev.viewsmith.sql.ir.Expr;
import dev.viewsmith.sql.rewrite.Measures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    List<String> warnings) {
  /** Makes the statistics, where {@code measure} gives the bytes of each of some aggregates. */
  static CubeStatistics of(
      CubeWorkload workload,
      Sizer sizer,
      Facts facts,
      Function<List<Expr.Aggregate>, List<Integer>> measure,
      List<String> warnings) {
    StoredAggregates storage = workload.storage();
    List<Integer> measured = measure.apply(storage.aggregates());
    Map<Expr.Aggregate, Integer> widths = new LinkedHashMap<>();
    storage.aggregates().forEach(aggregate -> widths.put(aggregate, measured.get(widths.size())));
    return new CubeStatistics(
        workload,
        storage,
        facts,
        sizer,
        widths,
        Stream.of(warnings, Measures.warnings(workload.star()), Hints.of(workload))
            .flatMap(List::stream)
            .toList());
  }

  /** Returns the same cube with nothing measured yet. */
  public CubeStatistics forgetful() {
    return new CubeStatistics(
        workload, storage, facts, new Sizer(levels(), facts), aggregateWidths, warnings);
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

  /**
   * Returns a way to tell the bytes of one row of a view: its levels and its stored aggregates. It
   * holds on to no data.
   */
  public ToLongFunction<View> rowBytes() {
    return rowBytes(
        IntStream.range(0, levels().size()).map(facts::width).toArray(), storage, aggregateWidths);
  }

  private static ToLongFunction<View> rowBytes(
      int[] levelWidths, StoredAggregates storage, Map<Expr.Aggregate, Integer> widths) {
    Map<View, Long> known = new ConcurrentHashMap<>();
    return view ->
        known.computeIfAbsent(
            view,
            unused ->
                Arrays.stream(view.levels()).mapToLong(level -> levelWidths[level]).sum()
                    + storage.of(view).stream()
                        .mapToLong(column -> requireNonNull(widths.get(column.aggregate())))
                        .sum());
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
