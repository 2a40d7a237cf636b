package dev.viewsmith.estimators;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.sample.Frequencies;
import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.estimators.sample.SampleProfile;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sizes views of one fact table. It remembers every measurement, so asking again costs nothing, but
 * what it remembers never changes an answer.
 */
public final class Sizer {
  private final Levels levels;
  private final Facts facts;
  private final Map<View, Long> counts = new HashMap<>(Map.of(View.TOTAL, 1L));
  private @Nullable Sampled sampled;
  private @Nullable Sketched sketched;

  private record Sampled(int rows, long seed, Sample sample, Map<View, SampleProfile> profiles) {}

  private record Sketched(
      Estimator estimator, int buckets, long seed, Map<View, Estimate> estimates) {}

  /** How large a sample or a sketch is, and the seed that draws the sample and the hashes. */
  public record Settings(int sampleRows, int buckets, long seed) {}

  public Sizer(Levels levels, Facts facts) {
    this.levels = levels;
    this.facts = facts;
  }

  public long factRows() {
    return facts.rowCount();
  }

  /** Returns the size of each view, in order. */
  public List<Size> sizes(
      Estimator estimator, List<View> views, Settings settings, Progress progress) {
    if (estimator instanceof Estimator.Sampling sampling) {
      List<SampleProfile> profiles = profiles(views, settings, progress);
      return Parallel.map(profiles.size(), i -> profiles.get(i).size(sampling.formula()));
    }
    if (estimator instanceof Estimator.Scanning scanning) {
      return sketch(scanning, views, settings, progress);
    }
    return count(views, progress).stream().map(Size::exact).toList();
  }

  /** Returns the exact rows of each view, in order. */
  public List<Long> count(List<View> views, Progress progress) {
    List<View> unknown = missing(views, counts);
    if (!unknown.isEmpty()) {
      long[] counted = facts.count(unknown, progress);
      for (int i = 0; i < counted.length; i++) {
        counts.put(unknown.get(i), counted[i]);
      }
    }
    return views.stream().map(counts::get).toList();
  }

  /** Returns what the sample shows of each view, in order. */
  public List<SampleProfile> profiles(List<View> views, Settings settings, Progress progress) {
    int rows = (int) Math.min(settings.sampleRows(), factRows());
    if (sampled == null || sampled.rows() != rows || sampled.seed() != settings.seed()) {
      Sample.checkFits(rows, levels.size());
      sampled = null;
      sampled =
          new Sampled(
              rows,
              settings.seed(),
              facts.sample(rows, settings.seed(), progress),
              new HashMap<>());
    }
    Sampled current = sampled;
    List<View> unknown = missing(views, current.profiles());
    if (!unknown.isEmpty()) {
      count(
          unknown.stream().flatMap(view -> levels.parts(view).stream()).distinct().toList(),
          progress);
      List<Frequencies> frequencies = current.sample().frequencies(unknown, levels, progress);
      for (int i = 0; i < unknown.size(); i++) {
        double possible = 1;
        long widest = 1;
        for (View part : levels.parts(unknown.get(i))) {
          long groups = requireNonNull(counts.get(part));
          possible *= (double) groups;
          widest = Math.max(widest, groups);
        }
        current
            .profiles()
            .put(
                unknown.get(i),
                new SampleProfile(
                    rows,
                    factRows(),
                    Math.min(possible, SampleProfile.MOST_POSSIBLE),
                    widest,
                    frequencies.get(i)));
      }
    }
    return views.stream().map(current.profiles()::get).toList();
  }

  private List<Size> sketch(
      Estimator.Scanning estimator, List<View> views, Settings settings, Progress progress) {
    if (sketched == null
        || !sketched.estimator().equals(estimator)
        || sketched.buckets() != settings.buckets()
        || sketched.seed() != settings.seed()) {
      sketched = new Sketched(estimator, settings.buckets(), settings.seed(), new HashMap<>());
    }
    Map<View, Estimate> estimates = sketched.estimates();
    List<View> unknown = missing(SketchedSizes.withParts(levels, views), estimates);
    for (ScanJob job :
        ScanJob.of(levels, unknown, estimator.kind(), settings.buckets(), settings.seed())
            .inMemorySized()) {
      List<View> some = job.views();
      List<Sketch> sketches = facts.sketch(job, progress);
      List<Estimate> read = Parallel.map(some.size(), i -> sketches.get(i).estimate());
      for (int i = 0; i < some.size(); i++) {
        estimates.put(some.get(i), read.get(i));
      }
    }
    return SketchedSizes.of(levels, views, estimates, factRows());
  }

  private static List<View> missing(List<View> views, Map<View, ?> known) {
    return views.stream().filter(view -> !known.containsKey(view)).distinct().toList();
  }
}
