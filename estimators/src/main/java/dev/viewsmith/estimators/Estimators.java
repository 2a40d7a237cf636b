package dev.viewsmith.estimators;

import dev.viewsmith.estimators.sample.Cardenas;
import dev.viewsmith.estimators.sample.GammaPoisson;
import dev.viewsmith.estimators.sample.Gee;
import dev.viewsmith.estimators.sample.Linear;
import dev.viewsmith.estimators.sample.Multifractal;
import dev.viewsmith.estimators.sample.ParetoModel;
import dev.viewsmith.estimators.sample.Simple;
import dev.viewsmith.estimators.scan.AdaptiveCounting;
import dev.viewsmith.estimators.scan.GibbonsTirthapura;
import dev.viewsmith.estimators.scan.Kmv;
import dev.viewsmith.estimators.scan.LogLog;
import dev.viewsmith.estimators.scan.Pcsa;
import dev.viewsmith.estimators.scan.UltraLogLogSketch;
import dev.viewsmith.lattice.support.Words;
import java.util.List;

/** The register of estimators. A new one takes a class and a line here. */
public final class Estimators {
  public static final Estimator.Sampling PMA = new Estimator.Sampling("pma", ParetoModel::estimate);
  public static final Estimator.Sampling GAMMA_POISSON =
      new Estimator.Sampling("gamma-poisson", GammaPoisson::estimate);
  public static final Estimator.Scanning PCSA = new Estimator.Scanning("pcsa", Pcsa::new, 0.78);
  public static final Estimator EXACT = new Estimator.Counting("exact");

  public static final List<Estimator> ALL =
      List.of(
          PMA,
          new Estimator.Sampling("cardenas", Cardenas::estimate),
          new Estimator.Sampling("linear", Linear::estimate),
          new Estimator.Sampling("simple", Simple::estimate),
          new Estimator.Sampling("fms", Multifractal::fms),
          new Estimator.Sampling("curve-fit", Multifractal::curveFit),
          new Estimator.Sampling("gee", Gee::estimate),
          GAMMA_POISSON,
          PCSA,
          new Estimator.Scanning("loglog", LogLog::new, LogLog.ERROR),
          new Estimator.Scanning("adaptive", AdaptiveCounting::new, LogLog.ERROR),
          new Estimator.Scanning("kmv", Kmv::new, 1),
          new Estimator.Scanning("gibbons-tirthapura", GibbonsTirthapura::new, Math.sqrt(2)),
          new Estimator.Scanning("ultraloglog", UltraLogLogSketch::new, UltraLogLogSketch.ERROR),
          EXACT);

  private Estimators() {}

  public static Estimator named(String name) {
    return Words.choose("estimator", name, ALL, Estimator::name);
  }
}
