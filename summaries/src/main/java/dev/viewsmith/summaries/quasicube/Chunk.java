package dev.viewsmith.summaries.quasicube;

import dev.viewsmith.summaries.Cells;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * A dense box of cells, described by a model with a term for each rank of each axis. The cells that
 * the model misses are kept, the worst first, and the others are scaled so that the total is exact.
 *
 * @param present which cells of the box exist
 * @param kept the position in the box and the value of each kept cell
 * @param binEnds how many kept cells each bin but the last ends after
 * @param doubts after each bin, the largest error of a modelled cell, relative to its estimate
 * @param caps after each bin, the largest error of any set of cells
 */
record Chunk(
    int[] low,
    int[] extents,
    boolean logarithmic,
    double total,
    double[] terms,
    BitSet present,
    List<double[]> kept,
    int[] binEnds,
    double[] doubts,
    double[] caps) {
  /**
   * The errors above which a cell falls in the first and the second bin, as multiples of the error
   * asked for.
   */
  private static final double[] BINS = {8, 2.5};

  static final int STAGES = BINS.length + 1;

  /** A double holds this many bits of the map of cells exactly. */
  private static final int BITS = 52;

  private static final int POLISHES = 4;

  static int volume(int[] extents) {
    return Arrays.stream(extents).reduce(1, Math::multiplyExact);
  }

  /** Fits a model to the values of a box's cells, given by their positions. */
  static Chunk fit(
      int[] low,
      int[] extents,
      BitSet present,
      double[] values,
      boolean logarithmic,
      double error) {
    Chunk model =
        new Chunk(
            low,
            extents,
            logarithmic,
            present.stream().mapToDouble(cell -> values[cell]).sum(),
            new double[Arrays.stream(extents).sum()],
            present,
            new ArrayList<>(),
            new int[BINS.length],
            new double[STAGES],
            new double[STAGES]);
    model.polish(values);
    double[] miss = new double[values.length];
    present.stream()
        .forEach(
            cell ->
                miss[cell] =
                    Math.abs(model.predict(cell) - values[cell])
                        / Math.max(Double.MIN_NORMAL, Math.abs(values[cell])));
    // Scaling to the total moves the other cells, so keeping goes on until all of them are within
    // the error.
    for (double[] estimates =
            present.stream()
                .collect(
                    () -> new double[values.length],
                    (all, cell) -> all[cell] = model.predict(cell),
                    (a, b) -> {});
        ;
        estimates = model.estimates(STAGES - 1)) {
      double[] now = estimates;
      int[] missed =
          present.stream()
              .filter(
                  cell -> !(Math.abs(now[cell] - values[cell]) <= error * Math.abs(values[cell])))
              .toArray();
      Arrays.stream(missed).forEach(cell -> model.kept.add(new double[] {cell, values[cell]}));
      if (missed.length == 0 && Arrays.equals(now, model.estimates(STAGES - 1))) {
        break;
      }
    }
    model.kept.sort(Comparator.comparingDouble(cell -> -miss[(int) cell[0]]));
    Arrays.setAll(
        model.binEnds,
        bin ->
            (int)
                model.kept.stream()
                    .filter(cell -> miss[(int) cell[0]] > BINS[bin] * error)
                    .count());
    Arrays.setAll(
        model.doubts,
        stage -> {
          double[] estimates = model.estimates(stage);
          return present.stream()
              .mapToDouble(
                  cell -> Math.abs(estimates[cell] - values[cell]) / Cells.scale(estimates[cell]))
              .max()
              .orElse(0);
        });
    // The errors add up to nothing, so those of one sign are half of them all.
    Arrays.setAll(
        model.caps,
        stage -> {
          double[] estimates = model.estimates(stage);
          return present.stream()
                  .mapToDouble(cell -> Math.abs(estimates[cell] - values[cell]))
                  .sum()
              / 2;
        });
    return model;
  }

  /**
   * Median polish, which the very cells that will be kept cannot pull off the others as they would
   * least squares.
   */
  private void polish(double[] values) {
    double[] residuals =
        Arrays.stream(values)
            .map(value -> logarithmic && value > 0 ? Math.log(value) : value)
            .toArray();
    List<List<Integer>> cellsOf =
        Stream.<List<Integer>>generate(ArrayList::new).limit(terms.length).toList();
    present.stream()
        .forEach(cell -> Arrays.stream(termsOf(cell)).forEach(term -> cellsOf.get(term).add(cell)));
    for (int step = 0; step < POLISHES * terms.length; step++) {
      List<Integer> cells = cellsOf.get(step % terms.length);
      double shift =
          cells.isEmpty()
              ? 0
              : new Median()
                  .evaluate(cells.stream().mapToDouble(cell -> residuals[cell]).toArray());
      terms[step % terms.length] += shift;
      cells.forEach(cell -> residuals[cell] -= shift);
    }
  }

  private int[] termsOf(int cell) {
    int[] own = new int[extents.length];
    for (int axis = 0, rest = cell, first = 0;
        axis < own.length;
        rest /= extents[axis], first += extents[axis++]) {
      own[axis] = first + rest % extents[axis];
    }
    return own;
  }

  private double predict(int cell) {
    double sum = 0;
    for (int term : termsOf(cell)) {
      sum += terms[term];
    }
    return logarithmic ? StrictMath.exp(sum) : sum;
  }

  private List<double[]> known(int stage) {
    return kept.subList(0, stage < binEnds.length ? binEnds[stage] : kept.size());
  }

  private BitSet modelled(int stage) {
    BitSet modelled = (BitSet) present.clone();
    known(stage).forEach(cell -> modelled.clear((int) cell[0]));
    return modelled;
  }

  /** Returns each cell's value, using the kept cells of the bins up to a stage. */
  double[] estimates(int stage) {
    double[] estimates = new double[volume(extents)];
    BitSet modelled = modelled(stage);
    known(stage).forEach(cell -> estimates[(int) cell[0]] = cell[1]);
    modelled.stream().forEach(cell -> estimates[cell] = predict(cell));
    double gap = total - Arrays.stream(estimates).sum();
    double mass = modelled.stream().mapToDouble(cell -> Math.abs(estimates[cell])).sum();
    modelled.stream()
        .forEach(
            cell ->
                estimates[cell] +=
                    gap
                        * (mass == 0
                            ? 1.0 / modelled.cardinality()
                            : Math.abs(estimates[cell]) / mass));
    return estimates;
  }

  int[] point(int cell) {
    int[] point = new int[low.length];
    for (int axis = 0, rest = cell; axis < point.length; rest /= extents[axis++]) {
      point[axis] = low[axis] + rest % extents[axis];
    }
    return point;
  }

  /**
   * Returns each cell as its coordinates, its estimate, its doubt, a number for this chunk, and the
   * chunk's whole doubt and cap.
   */
  List<double[]> expand(int stage, int number) {
    double[] estimates = estimates(stage);
    BitSet modelled = modelled(stage);
    IntToDoubleFunction doubt =
        cell -> modelled.get(cell) ? doubts[stage] * Cells.scale(estimates[cell]) : 0;
    double whole = present.stream().mapToDouble(doubt).sum();
    return present.stream()
        .mapToObj(
            cell ->
                DoubleStream.concat(
                        Arrays.stream(point(cell)).asDoubleStream(),
                        DoubleStream.of(
                            estimates[cell], doubt.applyAsDouble(cell), number, whole, caps[stage]))
                    .toArray())
        .toList();
  }

  /** Returns the chunk as numbers. A kept cell's position in the box stands for its coordinates. */
  double[] row() {
    double[] map = new double[(volume(extents) - 1) / BITS + 1];
    present.stream().forEach(cell -> map[cell / BITS] += Math.scalb(1.0, cell % BITS));
    return Stream.of(
            Arrays.stream(low).asDoubleStream(),
            Arrays.stream(extents).asDoubleStream(),
            DoubleStream.of(logarithmic ? 1 : 0, total),
            Arrays.stream(binEnds).asDoubleStream(),
            Arrays.stream(doubts),
            Arrays.stream(caps),
            Arrays.stream(terms),
            Arrays.stream(map),
            kept.stream().flatMapToDouble(Arrays::stream))
        .flatMapToDouble(numbers -> numbers)
        .toArray();
  }

  static Chunk read(double[] row, int axes) {
    DoubleBuffer in = DoubleBuffer.wrap(row);
    IntFunction<double[]> next = count -> DoubleStream.generate(in::get).limit(count).toArray();
    IntFunction<int[]> whole =
        count -> Arrays.stream(next.apply(count)).mapToInt(number -> (int) number).toArray();
    int[] low = whole.apply(axes);
    int[] extents = whole.apply(axes);
    double[] head = next.apply(2);
    int[] binEnds = whole.apply(BINS.length);
    double[] doubts = next.apply(STAGES);
    double[] caps = next.apply(STAGES);
    double[] terms = next.apply(Arrays.stream(extents).sum());
    double[] map = next.apply((volume(extents) - 1) / BITS + 1);
    BitSet present = new BitSet();
    IntStream.range(0, volume(extents))
        .filter(cell -> ((long) map[cell / BITS] >> (cell % BITS) & 1) == 1)
        .forEach(present::set);
    return new Chunk(
        low,
        extents,
        head[0] == 1,
        head[1],
        terms,
        present,
        Stream.generate(() -> next.apply(2)).limit(in.remaining() / 2).toList(),
        binEnds,
        doubts,
        caps);
  }
}
