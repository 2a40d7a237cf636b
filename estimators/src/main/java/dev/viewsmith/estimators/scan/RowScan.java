package dev.viewsmith.estimators.scan;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Gathers rows that come one at a time into batches for a {@link Scan}. */
public final class RowScan {
  private final Scan scan;
  private final int[] levels;
  private final long[][] hashes;
  private final LongConsumer report;
  private int rows;

  /** Each batch's rows are told to {@code report}. */
  public RowScan(ScanJob job, boolean parallel, LongConsumer report) {
    this.scan = new Scan(job, parallel);
    this.levels = job.levels();
    this.hashes = new long[levels.length][Scan.BATCH_ROWS];
    this.report = report;
  }

  /** Takes a row, whose columns are the job's levels in order. */
  public void add(IntFunction<@Nullable Object> row) {
    for (int column = 0; column < levels.length; column++) {
      hashes[column][rows] = ValueHash.ofObject(row.apply(column));
    }
    if (++rows == Scan.BATCH_ROWS) {
      flush();
    }
  }

  private void flush() {
    scan.add(rows, (level, buffer) -> hashes[Arrays.binarySearch(levels, level)]);
    report.accept(rows);
    rows = 0;
  }

  public List<Sketch> finish() {
    if (rows > 0) {
      flush();
    }
    return scan.sketches();
  }
}
