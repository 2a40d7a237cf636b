package dev.viewsmith.advisor;

import dev.viewsmith.lattice.Lattice;
import java.util.Locale;
import dev.viewsmith.lattice.support.Words;
import java.util.function.Function;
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
record Subject(Star star, Facts facts, Sizer sizer, Map<Expr, Integer> aggregateWidths, List<String> warnings) {
  static Subject of(Source source, Star star, List<String> warnings) {
    Map<Expr, Integer> widths = widths(Aggregates.stored(star), new StarChecks(star, source.database())::aggregateWidths);
    Facts facts = source.facts(star);
    return new Subject(star, facts, new Sizer(star.cube().levels(), facts), widths, Stream.concat(warnings.stream(), Aggregates.warnings(star).stream()).toList());
  }

  static Map<Expr, Integer> widths(List<Expr> aggregates, Function<List<Expr>, List<Integer>> measure) {
    List<Integer> measured = measure.apply(aggregates);
    Map<Expr, Integer> widths = new LinkedHashMap<>();
    for (int i = 0; i < aggregates.size(); i++) { widths.put(aggregates.get(i), measured.get(i)); }
    return widths;
  }

  /** Returns the same subject with nothing measured yet. */
  Subject forgetful() { return new Subject(star, facts, new Sizer(levels(), facts), aggregateWidths, warnings); }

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
      bytes += facts.width(level);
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
    return ViewSize.all(levels(), sizes, this::rowBytes); }

  /** Returns the warnings, and one more where the views above a base are too many to list. */
  List<String> listingNotes(View base) {
    int most = Lattice.listedDimensions(levels(), base);
    return most == levels().dimensions().size() ? warnings : Stream.concat(warnings.stream(), Stream.of("The cube has "
        + String.format(Locale.ROOT, "%,d", levels().viewCount()) + " views, so those of at most " + Words.count(most, base.isTotal() ? "dimension" : "more dimension") + " stand for them all.")).toList();
  }
}
