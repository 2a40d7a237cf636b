package dev.viewsmith.advisor;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.Size;
import dev.viewsmith.estimators.Sizer;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.sources.Source;
import dev.viewsmith.sources.StarChecks;
import dev.viewsmith.sql.Aggregates;
import dev.viewsmith.sql.Expr;
import dev.viewsmith.sql.Star;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A star that is ready to be sized: its facts, the width of its views, and what to warn of. */
record Subject(
    Star star,
    Sizer sizer,
    int[] levelWidths,
    Map<Expr, Integer> aggregateWidths,
    List<String> warnings) {
  static Subject of(Source source, Star star, List<String> warnings) {
    List<Expr> stored = Aggregates.stored(star);
    List<Integer> widths = new StarChecks(star, source.database()).aggregateWidths(stored);
    Map<Expr, Integer> aggregateWidths = new LinkedHashMap<>();
    for (int i = 0; i < stored.size(); i++) {
      aggregateWidths.put(stored.get(i), widths.get(i));
    }
    Facts facts = source.facts(star);
    return new Subject(
        star,
        new Sizer(star.cube().levels(), facts),
        IntStream.range(0, star.levels().size()).map(facts::width).toArray(),
        aggregateWidths,
        Stream.concat(warnings.stream(), Aggregates.warnings(star).stream()).toList());
  }

  Levels levels() {
    return star.cube().levels();
  }

  long factRows() {
    return sizer.factRows();
  }

  /** Returns the bytes of one row of a view: its levels and its stored aggregates. */
  long rowBytes(View view) {
    long bytes = 0;
    for (int level : view.levels()) {
      bytes += levelWidths[level];
    }
    for (int width : aggregateWidths.values()) {
      bytes += width;
    }
    return bytes;
  }

  Map<View, Size> sizes(
      Estimator estimator, List<View> views, Sizer.Settings settings, Progress progress) {
    List<Size> sizes = sizer.sizes(estimator, views, settings, progress);
    Map<View, Size> byView = new LinkedHashMap<>();
    for (int i = 0; i < views.size(); i++) {
      byView.put(views.get(i), sizes.get(i));
    }
    return byView;
  }

  List<ViewSize> describe(Map<View, Size> sizes) {
    return sizes.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(view -> ViewSize.of(levels(), view.getKey(), view.getValue(), rowBytes(view.getKey())))
        .toList();
  }
}
