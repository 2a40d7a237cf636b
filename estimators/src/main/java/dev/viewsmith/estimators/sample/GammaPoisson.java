package dev.viewsmith.estimators.sample;

/**
 * Takes the groups' rates to follow a gamma distribution, fits it to the groups seen once, twice
 * and three times, and extends the sample's curve of new groups to the whole table.
 */
public final class GammaPoisson {
  /** With fewer doubles than this, the ratio of triples to doubles is noise. */
  private static final int FEWEST_DOUBLES = 5;

  /** Stands for a spread of 0, where all groups have one rate. */
  private static final double LEAST_SPREAD = 1e-9;

  private GammaPoisson() {}

  public static double estimate(SampleProfile view) {
    Frequencies seen = view.seen();
    double second = 2 * (seen.twice() + 0.5) / (seen.once() + 0.5);
    double third = 3 * (seen.thrice() + 0.5) / (seen.twice() + 0.5);
    double spread =
        Math.max(
            LEAST_SPREAD, Math.min(1, seen.twice() < FEWEST_DOUBLES ? second : third - second));
    double shape = second / spread - 1;
    double logGrowth = Math.log1p(spread * (view.scale() - 1));
    double unseen = shape == 0 ? logGrowth : -Math.expm1(-shape * logGrowth) / shape;
    return seen.distinct() + seen.once() / spread * unseen;
  }
}
