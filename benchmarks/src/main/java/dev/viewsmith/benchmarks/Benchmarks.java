package dev.viewsmith.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.estimators.Estimator;
import dev.viewsmith.estimators.scan.Scan;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.ValueHash;
import dev.viewsmith.lattice.Dimension;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the named benchmarks, or all, and prints their tables in Markdown. */
public final class Benchmarks {
  /** One benchmark, which may keep files in a scratch folder. */
  interface Benchmark {
    void run(Path scratch) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("processes", Processes::run);
    all.put("kernel", Kernel::run);
    all.put("selection", Selection::run);
    all.put("costs", Costs::run);
    all.put("logs", Logs::run);
    all.put("histograms", Histograms::run);
    all.put("spark", OnSpark::run);
    all.put("papers", Papers::run);
    for (String name : args.length == 0 ? List.copyOf(all.keySet()) : List.of(args)) {
      Benchmark benchmark =
          requireNonNull(
              all.get(Words.choose("benchmark", name, List.copyOf(all.keySet()), key -> key)));
      Path scratch = Files.createTempDirectory("viewsmith-benchmark-");
      try {
        benchmark.run(scratch);
      } finally {
        Disk.deleteTree(scratch);
      }
    }
  }

  /** Returns the median of some runs' seconds. */
  static double seconds(int runs, Runnable work) {
    double[] seconds = new double[runs];
    for (int i = 0; i < runs; i++) {
      long start = System.nanoTime();
      work.run();
      seconds[i] = (double) (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    return seconds[runs / 2];
  }

  /** Runs the launcher in a 1 GB heap. */
  static void viewsmith(Object... args) {
    viewsmithIn("1g", args);
  }

  static void viewsmithIn(String heap, Object... args) {
    ProcessBuilder process =
        new ProcessBuilder(
                Stream.concat(Stream.of("./viewsmith"), Arrays.stream(args).map(Object::toString))
                    .toList())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    process.environment().put("JAVA_OPTS", "-Xmx" + heap);
    try {
      if (process.start().waitFor() != 0) {
        throw new IllegalStateException("Failed: " + process.command());
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  static void print(String title, Grid table) {
    System.out.println("\n" + title + "\n");
    for (int i = 0; i < table.rows().size(); i++) {
      System.out.println("| " + String.join(" | ", table.rows().get(i)) + " |");
      if (i == 0) {
        System.out.println("|" + "---|".repeat(table.rows().get(0).size()));
      }
    }
  }

  /** Sketches rows whose two levels are the halves of the numbers below a count, so all differ. */
  static double sketchDistinct(Estimator estimator, int buckets, long seed, long count) {
    Levels levels =
        new Levels(List.of(Dimension.ofColumns("a", "a"), Dimension.ofColumns("b", "b")));
    Scan scan =
        new Scan(
            ScanJob.of(
                levels,
                List.of(levels.finest()),
                ((Estimator.Scanning) estimator).kind(),
                buckets,
                seed),
            false);
    for (long start = 0; start < count; start += Scan.BATCH_ROWS) {
      long first = start;
      int rows = (int) Math.min(Scan.BATCH_ROWS, count - start);
      scan.add(
          rows,
          (level, buffer) -> {
            for (int i = 0; i < rows; i++) {
              buffer[i] = ValueHash.of(level == 0 ? (first + i) & 0x7FFF : (first + i) >>> 15);
            }
            return buffer;
          });
    }
    return scan.sketches().get(0).estimate().value();
  }
}
