/** View sizes from a sample or a scan. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.estimators {
  requires transitive dev.viewsmith.lattice;
  requires commons.math3;
  requires com.dynatrace.hash4j;

  exports dev.viewsmith.estimators to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.estimators.coded to
      dev.viewsmith.sources;
  exports dev.viewsmith.estimators.sample to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.estimators.scan to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
}
