package dev.viewsmith.advisor.cost;

import java.util.Arrays;

/** How often a query takes each step. */
@SuppressWarnings("EnumOrdinal") // The ordinals only index an array that is never saved.
public final class Work {
  private final double[] counts = new double[Step.values().length];

  public Work add(Step step, double times) {
    counts[step.ordinal()] += times;
    return this;
  }

  Work add(Work other, double times) {
    Arrays.setAll(counts, step -> counts[step] + times * other.counts[step]);
    return this;
  }

  /** Multiplies the steps that are taken for rows. */
  Work perRowTimes(double factor) {
    Arrays.setAll(counts, step -> counts[step] * (Step.values()[step].isFixed() ? 1 : factor));
    return this;
  }

  public double count(Step step) {
    return counts[step.ordinal()];
  }
}
