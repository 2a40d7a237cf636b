package dev.viewsmith.estimators.scan;

import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Parallel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The scan kernel: feeds batches of rows to the sketches of many views. The views are shared out
 * among the cores, so there is one copy of each sketch and results do not depend on the threads.
 */
public final class Scan {
  /**
   * Enough rows to pay for bringing a view's sketch into the cache, and few enough to stay in it.
   */
  public static final int BATCH_ROWS = 1 << 15;

  /** Fills an array with the {@link ValueHash} of one level in each of a batch's rows. */
  @FunctionalInterface
  public interface Batch {
    /** Returns the hashes, either in the buffer or in an array of its own. */
    long[] valueHashes(int level, long[] buffer);
  }

  private final ScanJob job;
  private final int workers;
  private final int[] levels;
  private final KeyColumn[] levelKeys;
  private final List<View> parts;
  private final KeyColumn[] partKeys;
  private final KeyColumn[][] paths;
  private final int[] walk;
  private final List<Sketch> sketches;
  private final GroupHashes[] hashers;
  private final long[][] buffers;

  /** Prepares a scan on every core, or on the calling thread alone. */
  public Scan(ScanJob job, boolean parallel) {
    this.job = job;
    workers = parallel ? Parallel.workers() : 1;
    levels = job.levels();
    levelKeys = new KeyColumn[job.salts().length];
    for (int level : levels) {
      levelKeys[level] = new KeyColumn();
    }
    // The dimension with the most parts comes last, which makes the most views leaves of the walk.
    parts =
        job.dimensions().stream()
            .map(
                dimension ->
                    job.views().stream()
                        .map(dimension::intersect)
                        .filter(part -> !part.isTotal())
                        .distinct()
                        .toList())
            .sorted(Comparator.comparingInt(List::size))
            .flatMap(List::stream)
            .toList();
    partKeys =
        parts.stream()
            .map(part -> part.size() == 1 ? levelKeys[part.levels()[0]] : new KeyColumn())
            .toArray(KeyColumn[]::new);
    Map<View, Integer> numbers = new HashMap<>();
    parts.forEach(part -> numbers.put(part, numbers.size()));
    int[][] numbered =
        job.views().stream()
            .map(
                view ->
                    job.dimensions().stream()
                        .map(view::intersect)
                        .filter(part -> !part.isTotal())
                        .mapToInt(numbers::get)
                        .sorted()
                        .toArray())
            .toArray(int[][]::new);
    paths =
        Arrays.stream(numbered)
            .map(path -> Arrays.stream(path).mapToObj(i -> partKeys[i]).toArray(KeyColumn[]::new))
            .toArray(KeyColumn[][]::new);
    walk =
        IntStream.range(0, paths.length)
            .boxed()
            .sorted((a, b) -> Arrays.compare(numbered[a], numbered[b]))
            .mapToInt(i -> i)
            .toArray();
    sketches = job.views().stream().map(view -> job.kind().create(job.buckets())).toList();
    hashers = Stream.generate(GroupHashes::new).limit(workers).toArray(GroupHashes[]::new);
    buffers = new long[workers][BATCH_ROWS];
  }

  /** Takes in up to {@link #BATCH_ROWS} rows. */
  public void add(int rows, Batch batch) {
    run(
        job.dimensions().size(),
        (worker, dimension) -> hash(job.dimensions().get(dimension), rows, batch, buffers[worker]));
    for (GroupHashes hasher : hashers) {
      hasher.startBatch(rows);
    }
    // Small views cost far more than large ones and lie together, so the stretches are kept short.
    int stretches = Math.min(walk.length, workers == 1 ? 1 : 64 * workers);
    run(
        stretches,
        (worker, stretch) ->
            sketch(
                hashers[worker],
                stretch * walk.length / stretches,
                (stretch + 1) * walk.length / stretches));
  }

  private void hash(View dimension, int rows, Batch batch, long[] buffer) {
    for (int level : levels) {
      if (dimension.has(level)) {
        levelKeys[level].fill(batch.valueHashes(level, buffer), job.salts()[level], rows);
      }
    }
    for (int part = 0; part < partKeys.length; part++) {
      if (dimension.answers(parts.get(part))) {
        int[] its = parts.get(part).levels();
        for (int i = 1; i < its.length; i++) {
          partKeys[part].combine(
              i == 1 ? levelKeys[its[0]] : partKeys[part], levelKeys[its[i]], rows);
        }
      }
    }
  }

  private void sketch(GroupHashes hasher, int from, int to) {
    for (int i = from; i < to; i++) {
      hasher.moveTo(paths[walk[i]]);
      sketches.get(walk[i]).add(hasher);
    }
  }

  private void run(int jobs, Parallel.Job each) {
    if (workers > 1) {
      Parallel.forEach(jobs, each);
    } else {
      for (int i = 0; i < jobs; i++) {
        each.run(0, i);
      }
    }
  }

  /** Returns the sketches, in the order of the job's views. */
  public List<Sketch> sketches() {
    return sketches;
  }
}
