package dev.viewsmith.summaries.histogram;

import dev.viewsmith.summaries.Cells;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A histogram that grows one split at a time, and knows the error of some views at every step. */
final class Histogram {
  private record Leaf(
      Bucket bucket, int[] members, List<int[]> touched, Rule.@Nullable Cut cut, int number) {
    double urgency() {
      return cut == null ? Double.NEGATIVE_INFINITY : cut.urgency();
    }
  }

  private final Cells cells;
  private final Rule rule;
  private final List<Slice> slices;
  private final PriorityQueue<Leaf> leaves =
      new PriorityQueue<>(
          Comparator.comparingDouble(Leaf::urgency).reversed().thenComparingInt(Leaf::number));
  private int made;

  /** Starts with one bucket. The watched views are this one or coarser. */
  Histogram(Cells cells, Rule rule, List<Cells> watched) {
    this.cells = cells;
    this.rule = rule;
    slices = watched.stream().map(target -> new Slice(cells, target)).toList();
    add(IntStream.range(0, cells.size()).toArray(), slices.stream().map(Slice::allCells).toList());
  }

  private void add(int[] members, List<int[]> near) {
    Bucket bucket = Bucket.around(cells, members);
    List<int[]> touched =
        IntStream.range(0, slices.size())
            .mapToObj(i -> slices.get(i).add(bucket, 1, near.get(i)))
            .toList();
    leaves.add(
        new Leaf(
            bucket,
            members,
            touched,
            members.length > 1 && bucket.doubt() > 0 ? rule.cut(cells, members, bucket) : null,
            made++));
  }

  /** Splits one bucket, and returns false if all are exact. */
  boolean split() {
    Rule.Cut cut = leaves.element().cut();
    if (cut == null) {
      return false;
    }
    Leaf leaf = leaves.remove();
    for (int i = 0; i < slices.size(); i++) {
      slices.get(i).add(leaf.bucket(), -1, leaf.touched().get(i));
    }
    int[] ranks = cells.ranks()[cut.axis()];
    add(
        Arrays.stream(leaf.members()).filter(cell -> ranks[cell] < cut.rank()).toArray(),
        leaf.touched());
    add(
        Arrays.stream(leaf.members()).filter(cell -> ranks[cell] >= cut.rank()).toArray(),
        leaf.touched());
    return true;
  }

  int size() {
    return leaves.size();
  }

  double error(int watched) {
    return slices.get(watched).error();
  }

  List<Bucket> buckets() {
    return leaves.stream()
        .map(Leaf::bucket)
        .sorted((a, b) -> Arrays.compare(a.low(), b.low()))
        .toList();
  }
}
