package dev.viewsmith.estimators.scan;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Words;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one scan is to sketch. It can be sent to other machines.
 *
 * @param dimensions the levels of each dimension
 * @param salts a number for each level, so that (1, 2) and (2, 1) hash apart
 */
public record ScanJob(
    List<View> views, List<View> dimensions, long[] salts, SketchKind kind, int buckets)
    implements Serializable {
  public static ScanJob of(
      Levels levels, List<View> views, SketchKind kind, int buckets, long seed) {
    long[] salts =
        levels.names(levels.finest()).stream()
            .mapToLong(name -> ValueHash.mix(ValueHash.of(Words.fold(name)) + ValueHash.of(seed)))
            .toArray();
    return new ScanJob(List.copyOf(views), levels.byDimension(), salts, kind, buckets);
  }

  /** Splits the job into scans whose sketches each fit in a third of the heap. */
  public List<ScanJob> inMemorySized() {
    int each =
        (int)
            Math.max(
                1,
                Math.min(
                    views.size(),
                    Runtime.getRuntime().maxMemory() / 3 / kind.create(buckets).bytes()));
    return IntStream.iterate(0, from -> from < views.size(), from -> from + each)
        .mapToObj(
            from ->
                new ScanJob(
                    List.copyOf(views.subList(from, Math.min(views.size(), from + each))),
                    dimensions,
                    salts,
                    kind,
                    buckets))
        .toList();
  }

  /** Returns the levels that the scan must read. */
  public int[] levels() {
    return views.stream().reduce(View.TOTAL, View::union).levels();
  }

  /** Returns the name of the job in a progress report. */
  public String title() {
    return "Sketching " + Words.count(views.size(), "view");
  }
}
