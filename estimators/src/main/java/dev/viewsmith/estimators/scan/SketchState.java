package dev.viewsmith.estimators.scan;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * PCSA sketches of some views, which follow batches of rows without reading earlier ones. It is
 * immutable, and holds each sketch in its compact form.
 */
public record SketchState(
    int buckets, long seed, boolean deletable, long rows, Map<View, byte[]> sketches) {
  /** Returns the state of no rows. */
  public static SketchState empty(List<View> views, int buckets, long seed, boolean deletable) {
    byte[] none = SketchCodec.encode(kind(deletable).create(buckets));
    Map<View, byte[]> sketches = new LinkedHashMap<>();
    views.forEach(view -> sketches.put(view, none));
    return new SketchState(buckets, seed, deletable, 0, sketches);
  }

  private static SketchKind kind(boolean deletable) {
    return deletable ? CountingPcsa::new : Pcsa::new;
  }

  /** Returns a view's sketch. */
  public Sketch sketch(View view) {
    return SketchCodec.decode(requireNonNull(sketches.get(view)), buckets, deletable);
  }

  public SketchState plus(Levels levels, Facts batch, Progress progress) {
    return change(levels, batch, rows + batch.rowCount(), progress, Sketch::merge);
  }

  /** Takes a batch out of a deletable state, and refuses one that cannot have been in it. */
  public SketchState minus(Levels levels, Facts batch, String batchName, Progress progress) {
    return change(
        levels,
        batch,
        rows - batch.rowCount(),
        progress,
        (kept, removed) -> {
          if (!((CountingPcsa) kept).subtract((CountingPcsa) removed)) {
            throw new InputException(
                "Cannot remove "
                    + batchName
                    + ": it has rows that the state does not hold. They were never added or are"
                    + " removed already, or a joined table has changed since. The state is as it"
                    + " was.");
          }
        });
  }

  private SketchState change(
      Levels levels,
      Facts batch,
      long rowsAfter,
      Progress progress,
      BiConsumer<Sketch, Sketch> apply) {
    Map<View, byte[]> changed = new LinkedHashMap<>();
    for (ScanJob job :
        ScanJob.of(levels, List.copyOf(sketches.keySet()), kind(deletable), buckets, seed)
            .inMemorySized()) {
      List<Sketch> scanned = batch.sketch(job, progress);
      List<byte[]> encoded =
          Parallel.map(
              scanned.size(),
              i -> {
                Sketch kept = sketch(job.views().get(i));
                apply.accept(kept, scanned.get(i));
                return SketchCodec.encode(kept);
              });
      for (int i = 0; i < encoded.size(); i++) {
        changed.put(job.views().get(i), encoded.get(i));
      }
    }
    return new SketchState(buckets, seed, deletable, rowsAfter, changed);
  }
}
