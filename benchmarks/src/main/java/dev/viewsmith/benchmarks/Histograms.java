package dev.viewsmith.benchmarks;

import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Summaries;
import dev.viewsmith.lattice.support.Grid;
import dev.viewsmith.lattice.support.Words;
import java.nio.file.Path;

/** The time to configure histograms. */
final class Histograms {
  private Histograms() {}

  static void run(Path scratch) {
    Path cube = Skewed.write(scratch, "cells", 2_000_000, new int[][] {{40}, {25}, {12}, {9}});
    double seconds =
        Benchmarks.seconds(
            1,
            () ->
                Benchmarks.viewsmith(
                    "advise", cube, "--error", "10%", "--out", scratch.resolve("plan.json")));
    Plan plan = Plan.read(scratch.resolve("plan.json"));
    Summaries summaries = plan.summaries().orElseThrow();
    Grid table = new Grid("Cells", "Seconds", "Bytes", "A histogram per view", "Exact");
    table.add(
        summaries.exactBytes() / Double.BYTES / 5,
        Words.decimal(seconds, 1),
        summaries.bytes(),
        summaries.directBytes(),
        summaries.exactBytes());
    Benchmarks.print("`advise --error 10%` on four dimensions", table);
  }
}
