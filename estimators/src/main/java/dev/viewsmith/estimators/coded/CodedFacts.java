package dev.viewsmith.estimators.coded;

import dev.viewsmith.estimators.Facts;
import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.estimators.scan.Scan;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Parallel;
import dev.viewsmith.lattice.support.Task;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Facts held as coded columns, so that the source is read once however often they are asked. */
public final class CodedFacts implements Facts {
  /** Rows are numbered with an {@code int}. */
  public static final int MOST_ROWS = 2_000_000_000;

  private final int rows;
  private final List<LevelColumn> columns;
  private final ExactCounts counter;

  public CodedFacts(Levels levels, int rows, List<? extends LevelColumn> columns) {
    this.rows = rows;
    this.columns = List.copyOf(columns);
    this.counter =
        new ExactCounts(
            levels,
            rows,
            IntStream.range(0, columns.size())
                .boxed()
                .collect(Collectors.toMap(level -> level, this.columns::get)));
  }

  @Override
  public long rowCount() {
    return rows;
  }

  @Override
  public Sample sample(int size, long seed, Progress progress) {
    long[] positions = Sample.positions(size, rows, seed);
    int[][] codes = new int[columns.size()][size];
    Parallel.forEach(
        codes.length,
        (worker, level) -> {
          for (int i = 0; i < size; i++) {
            codes[level][i] = columns.get(level).get((int) positions[i]);
          }
        });
    return new Sample(size, codes);
  }

  @Override
  public List<Sketch> sketch(ScanJob job, Progress progress) {
    Scan scan = new Scan(job, true);
    Task task = Task.start(progress, job.title(), rows);
    for (int start = 0; start < rows; start += CodedColumn.BLOCK) {
      int block = start / CodedColumn.BLOCK;
      int size = Math.min(CodedColumn.BLOCK, rows - start);
      scan.add(
          size,
          (level, buffer) -> {
            columns.get(level).readHashes(block, buffer);
            return buffer;
          });
      task.advance(size);
    }
    return scan.sketches();
  }

  @Override
  public long[] count(List<View> views, Progress progress) {
    return counter.count(views, progress);
  }

  @Override
  public int width(int level) {
    return columns.get(level).width();
  }
}
