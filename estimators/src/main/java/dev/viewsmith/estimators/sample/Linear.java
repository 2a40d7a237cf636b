package dev.viewsmith.estimators.sample;

/**
 * Scales the groups in the sample up to the table (Shukla and others 1996). It is right only for
 * unique keys.
 */
public final class Linear {
  private Linear() {}

  public static double estimate(SampleProfile view) {
    return view.seen().distinct() * view.scale();
  }
}
