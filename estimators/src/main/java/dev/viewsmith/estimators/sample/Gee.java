package dev.viewsmith.estimators.sample;

/**
 * The Guaranteed-Error Estimator of Charikar and others (2000): a single stands for √(N/n) groups.
 */
public final class Gee {
  private Gee() {}

  public static double estimate(SampleProfile view) {
    return view.seen().distinct() + view.seen().once() * (Math.sqrt(view.scale()) - 1);
  }
}
