package dev.viewsmith.spark;

import dev.viewsmith.estimators.scan.RowScan;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/**
 * The part of a scan that runs on executors. They have only this module, the estimators and the
 * lattice.
 */
final class PartitionScan {
  private static final int TREE_DEPTH = 3;

  private PartitionScan() {}

  /** Sketches each partition and merges on the executors, so that the driver gets one result. */
  static List<Sketch> sketch(JavaRDD<Row> rows, ScanJob job) {
    return rows.mapPartitions(partition -> List.of(scan(job, partition)).iterator())
        .<List<Sketch>>treeAggregate(
            List.of(), PartitionScan::merge, PartitionScan::merge, TREE_DEPTH, true);
  }

  private static List<Sketch> scan(ScanJob job, Iterator<Row> rows) {
    RowScan scan = new RowScan(job, false, count -> {});
    rows.forEachRemaining(row -> scan.add(row::get));
    return scan.finish();
  }

  private static List<Sketch> merge(List<Sketch> into, List<Sketch> from) {
    for (int i = 0; i < Math.min(into.size(), from.size()); i++) {
      into.get(i).merge(from.get(i));
    }
    return into.isEmpty() ? from : into;
  }
}
