package dev.viewsmith.summaries.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Dynamic Data Cube: a tree that halves every axis, whose boxes hold their total and, for each
 * axis, a cube of one dimension less with that axis summed out. Queries and updates take O(log^d
 * n). Empty boxes are not stored, and the cube grows toward any cell that is added, on either side.
 */
public final class DynamicDataCube implements RangeSums {
  /** About what the JVM takes for a box with its arrays. */
  static final int BYTES_PER_BOX = 96;

  private final int axes;
  private final int[] origin;
  private Box root = new Box();
  private int height;
  private long touched;
  private long boxes;

  private static final class Box {
    double total;
    @Nullable Box[] children = {};
    Box[] faces = {};
  }

  /** Starts with a cube whose sides are at least this long, from 0. */
  public DynamicDataCube(int axes, int side) {
    this.axes = axes;
    origin = new int[axes];
    height = 32 - Integer.numberOfLeadingZeros(Math.max(1, side - 1));
  }

  @Override
  public void add(int[] cell, double amount) {
    while (IntStream.range(0, axes).anyMatch(axis -> (cell[axis] - origin[axis]) >> height != 0)) {
      grow(cell);
    }
    add(root, height, relative(cell), amount);
  }

  private int[] relative(int[] cell) {
    return IntStream.range(0, axes).map(axis -> cell[axis] - origin[axis]).toArray();
  }

  /**
   * Doubles every side toward a cell. The old root needs faces once it is a child, so its cells are
   * put in again.
   */
  private void grow(int[] toward) {
    List<CubeForest.Update> cells = new ArrayList<>();
    collect(root, height, origin.clone(), cells);
    Arrays.setAll(
        origin, axis -> toward[axis] < origin[axis] ? origin[axis] - (1 << height) : origin[axis]);
    height++;
    root = new Box();
    boxes = 0;
    cells.forEach(old -> add(root, height, relative(old.cell()), old.amount()));
  }

  private void collect(Box box, int level, int[] corner, List<CubeForest.Update> cells) {
    if (level == 0) {
      cells.add(new CubeForest.Update(corner, box.total));
    }
    for (int child = 0; child < box.children.length; child++) {
      Box inner = box.children[child];
      int which = child;
      if (inner != null) {
        collect(
            inner,
            level - 1,
            IntStream.range(0, axes)
                .map(axis -> corner[axis] + ((which >> axis & 1) << (level - 1)))
                .toArray(),
            cells);
      }
    }
  }

  private static int childOf(int[] cell, int level) {
    int child = 0;
    for (int axis = 0; axis < cell.length; axis++) {
      child |= (cell[axis] >> (level - 1) & 1) << axis;
    }
    return child;
  }

  private static int[] without(int[] cell, int axis) {
    int[] rest = Arrays.copyOf(cell, cell.length - 1);
    System.arraycopy(cell, axis + 1, rest, axis, rest.length - axis);
    return rest;
  }

  private void add(Box top, int levels, int[] cell, double amount) {
    Box box = top;
    box.total += amount;
    touched++;
    for (int level = levels; level > 0 && cell.length > 0; level--) {
      if (box.children.length == 0) {
        box.children = new Box[1 << cell.length];
      }
      Box child = box.children[childOf(cell, level)];
      if (child == null) {
        child = new Box();
        child.faces =
            Stream.generate(Box::new)
                .limit(level > 1 && cell.length > 1 ? cell.length : 0)
                .toArray(Box[]::new);
        box.children[childOf(cell, level)] = child;
        boxes += 1 + child.faces.length;
      }
      box = child;
      box.total += amount;
      touched++;
      for (int axis = 0; axis < box.faces.length; axis++) {
        add(box.faces[axis], level - 1, without(cell, axis), amount);
      }
    }
  }

  /**
   * Returns the sum of a box's cells up to one of them. Only the low bits of its coordinates are
   * read.
   */
  private double prefix(Box box, int level, int[] end) {
    int last = (1 << level) - 1;
    int common = last;
    for (int position : end) {
      common &= position;
    }
    if (common == last) {
      touched++;
      return box.total;
    }
    int own = childOf(end, level);
    double sum = 0;
    for (int child = 0; child < box.children.length; child++) {
      Box inner = box.children[child];
      if (inner != null && (child & ~own) == 0) {
        // Along the axes on which this child lies before the end, all of it counts.
        int before = own & ~child;
        int[] within = end.clone();
        for (int axis = 0; axis < end.length; axis++) {
          within[axis] = (before >> axis & 1) == 1 ? -1 : end[axis];
        }
        int axis = Integer.numberOfTrailingZeros(before);
        sum +=
            before == 0 || inner.faces.length == 0
                ? prefix(inner, level - 1, within)
                : prefix(inner.faces[axis], level - 1, without(within, axis));
      }
    }
    return sum;
  }

  @Override
  public double sum(int[] low, int[] high) {
    return RangeSums.byCorners(
        low,
        high,
        origin,
        end -> {
          int[] within =
              Arrays.stream(relative(end))
                  .map(position -> Math.min(position, (1 << height) - 1))
                  .toArray();
          return Arrays.stream(within).anyMatch(position -> position < 0)
              ? 0
              : prefix(root, height, within);
        });
  }

  @Override
  public long touched() {
    return touched;
  }

  @Override
  public long bytes() {
    return (boxes + 1) * BYTES_PER_BOX;
  }

  /** Returns at least the boxes that some cells can take in a cube of a height. */
  static double mostBoxes(int axes, int height, double cells) {
    double boxes = 1;
    for (int level = height - 1; axes > 0 && level >= 0; level--) {
      double used = Math.min(cells, Math.pow(2, axes * (height - level)));
      boxes +=
          used
              * (1
                  + (axes > 1 && level > 0
                      ? axes
                          * mostBoxes(
                              axes - 1,
                              level,
                              Math.min(cells / used, Math.pow(2, (axes - 1) * level)))
                      : 0));
    }
    return boxes;
  }
}
