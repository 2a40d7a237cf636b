package dev.viewsmith.estimators.sample;

/**
 * Cardenas' formula (1975): the groups that rows reach when all possible groups are equally likely.
 */
public final class Cardenas {
  private Cardenas() {}

  public static double estimate(SampleProfile view) {
    return reached(view.possible(), (double) view.factRows());
  }

  static double reached(double groups, double rows) {
    return groups <= 1 ? Math.min(groups, rows) : groups * hit(1 / groups, rows);
  }

  /** Returns the chance that some row falls in a group that has this probability. */
  static double hit(double probability, double rows) {
    return -Math.expm1(rows * Math.log1p(-probability));
  }
}
