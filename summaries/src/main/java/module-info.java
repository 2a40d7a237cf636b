/** Summaries of a view's cells. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.summaries {
  requires transitive dev.viewsmith.lattice;
  requires commons.math3;

  exports dev.viewsmith.summaries to
      dev.viewsmith.sql,
      dev.viewsmith.advisor;
  exports dev.viewsmith.summaries.histogram to
      dev.viewsmith.advisor;
  exports dev.viewsmith.summaries.layout to
      dev.viewsmith.advisor,
      dev.viewsmith.sql;
  exports dev.viewsmith.summaries.quasicube to
      dev.viewsmith.advisor;
  exports dev.viewsmith.summaries.sample to
      dev.viewsmith.advisor;
}
