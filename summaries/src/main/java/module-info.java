/** Summaries of a view's cells. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.summaries {
  requires transitive dev.viewsmith.lattice;
  requires commons.math3;

  exports dev.viewsmith.summaries to dev.viewsmith.sql, dev.viewsmith.advisor;
  exports dev.viewsmith.summaries.histogram to dev.viewsmith.advisor;
}
