package dev.viewsmith.estimators;

import dev.viewsmith.lattice.api.Basis;

/** A view's rows, with the interval that holds the truth about 95% of the time. */
public record Size(long rows, long low, long high, Basis basis) {
  public static Size exact(long rows) {
    return new Size(rows, rows, rows, Basis.EXACT);
  }

  /**
   * Makes an estimate consistent with what is certain: the view has from {@code least} to {@code
   * most} rows. Every estimator's sizes pass through here.
   */
  public static Size within(Estimate estimate, long least, long most, Basis basis) {
    if (least >= most) {
      return exact(most);
    }
    long rows = Math.max(least, Math.min(most, Math.round(estimate.value())));
    long low = Math.max(least, Math.min(rows, Math.round(estimate.low())));
    long high = Math.min(most, Math.max(rows, Math.round(estimate.high())));
    return new Size(rows, low, high, basis);
  }
}
