package dev.viewsmith.benchmarks;

import static java.util.Objects.requireNonNull;

import com.dynatrace.hash4j.distinctcount.UltraLogLog;
import dev.viewsmith.estimators.Estimators;
import dev.viewsmith.estimators.scan.Pcsa;
import dev.viewsmith.estimators.scan.Scan;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Lattice;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.datasketches.hll.HllSketch;
import org.apache.datasketches.hll.TgtHllType;

/**
 * The scan kernel on one thread, beside loops over other libraries' sketches with as many buckets.
 */
final class Kernel {
  private static final int ROWS = 150 * Scan.BATCH_ROWS;
  private static final int BUCKET_BITS = 12;
  private static final int[] VALUES = {3650, 20_000, 1000, 5000, 24, 6, 50, 2};

  private Kernel() {}

  static void run(Path scratch) {
    SplittableRandom random = new SplittableRandom(1);
    long[][] hashes =
        Arrays.stream(VALUES)
            .mapToObj(
                count ->
                    random
                        .doubles(ROWS)
                        .mapToLong(
                            share ->
                                ValueHash.of(count * 100_000L + (long) Math.pow(count + 1, share)))
                        .toArray())
            .toArray(long[][]::new);
    Levels levels =
        new Levels(
            IntStream.range(0, VALUES.length)
                .mapToObj(i -> Dimension.ofColumns("c" + i, "c" + i))
                .toList());
    List<View> views = Lattice.list(levels);
    Grid table = new Grid("Sketch", "ns a row and view");
    BiConsumer<String, Runnable> time =
        (name, work) ->
            table.add(
                name, Words.decimal(1e9 * Benchmarks.seconds(3, work) / ROWS / views.size(), 2));
    time.accept(
        "viewsmith's PCSA",
        () -> {
          Scan scan = new Scan(ScanJob.of(levels, views, Pcsa::new, 1 << BUCKET_BITS, 1), false);
          for (int start = 0; start < ROWS; start += Scan.BATCH_ROWS) {
            int first = start;
            scan.add(
                Scan.BATCH_ROWS,
                (level, buffer) -> {
                  System.arraycopy(hashes[level], first, buffer, 0, Scan.BATCH_ROWS);
                  return buffer;
                });
          }
        });
    time.accept(
        "hash4j's UltraLogLog",
        () ->
            loop(
                hashes,
                views,
                () -> UltraLogLog.create(BUCKET_BITS),
                (sketch, keys) -> {
                  for (long key : keys) {
                    sketch.add(ValueHash.mix(key));
                  }
                }));
    time.accept(
        "DataSketches' HLL",
        () ->
            loop(
                hashes,
                views,
                () -> new HllSketch(BUCKET_BITS, TgtHllType.HLL_8),
                (sketch, keys) -> {
                  for (long key : keys) {
                    sketch.update(key);
                  }
                }));
    Benchmarks.print(
        Words.count(views.size(), "view")
            + " of "
            + Words.count(ROWS, "skewed row")
            + ", on one thread",
        table);
    Grid billion = new Grid("Seed", "Estimate / actual");
    List<Double> ratios =
        Parallel.map(
            4,
            seed ->
                Benchmarks.sketchDistinct(Estimators.PCSA, 1 << BUCKET_BITS, seed, 1_000_000_000)
                    / 1e9);
    IntStream.range(0, ratios.size())
        .forEach(seed -> billion.add(seed, Words.decimal(ratios.get(seed), 4)));
    Benchmarks.print("PCSA on a billion distinct groups", billion);
  }

  /**
   * Feeds each view's keys to its sketch, on the same batches and depth-first walk as the kernel.
   */
  private static <S> void loop(
      long[][] hashes, List<View> views, Supplier<S> create, BiConsumer<S, long[]> add) {
    List<S> sketches = Stream.generate(create).limit(views.size()).toList();
    Map<View, S> byView = new HashMap<>();
    views.forEach(view -> byView.put(view, sketches.get(byView.size())));
    long[][] keys = new long[hashes.length + 1][Scan.BATCH_ROWS];
    for (int start = 0; start < ROWS; start += Scan.BATCH_ROWS) {
      int first = start;
      long[][] batch =
          Arrays.stream(hashes)
              .map(column -> Arrays.copyOfRange(column, first, first + Scan.BATCH_ROWS))
              .toArray(long[][]::new);
      walk(
          batch,
          keys,
          View.TOTAL,
          0,
          (view, its) -> add.accept(requireNonNull(byView.get(view)), its));
    }
  }

  private static void walk(
      long[][] batch, long[][] keys, View view, int from, BiConsumer<View, long[]> add) {
    add.accept(view, keys[view.size()]);
    for (int level = from; level < batch.length; level++) {
      xor(keys[view.size()], batch[level], keys[view.size() + 1]);
      walk(batch, keys, view.union(View.of(level)), level + 1, add);
    }
  }

  private static void xor(long[] a, long[] b, long[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] ^ b[i];
    }
  }
}
