package dev.viewsmith.estimators;

import dev.viewsmith.estimators.sample.GammaPoisson;
import dev.viewsmith.estimators.sample.ParetoModel;
import dev.viewsmith.estimators.scan.Pcsa;
import dev.viewsmith.lattice.support.Words;
import java.util.List;

/** The register of estimators. A new one takes a class and a line here. */
public final class Estimators {
  public static final Estimator.Sampling PMA = new Estimator.Sampling("pma", ParetoModel::estimate);
  public static final Estimator.Sampling GAMMA_POISSON =
      new Estimator.Sampling("gamma-poisson", GammaPoisson::estimate);
  public static final Estimator.Scanning PCSA = new Estimator.Scanning("pcsa", Pcsa::new);
  public static final Estimator EXACT = new Estimator.Counting("exact");

  public static final List<Estimator> ALL = List.of(PMA, GAMMA_POISSON, PCSA, EXACT);

  private Estimators() {}

  public static Estimator named(String name) {
    return Words.choose("estimator", name, ALL, Estimator::name);
  }
}
