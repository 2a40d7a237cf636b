package dev.viewsmith.estimators.sample;

/**
 * Nadeau and Teorey's section 4.3: rows outside the repeated groups fall evenly on all other
 * groups.
 */
public final class Simple {
  private Simple() {}

  public static double estimate(SampleProfile view) {
    int repeated = view.seen().distinct() - view.seen().once();
    return repeated
        + Cardenas.reached(view.possible() - repeated, view.seen().once() * view.scale());
  }
}
