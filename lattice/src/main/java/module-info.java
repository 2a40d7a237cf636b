/** The cube model, the lattice of views and the cost model. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.lattice {
  requires transitive org.jspecify;
  requires org.jgrapht.core;

  exports dev.viewsmith.lattice.api;
  exports dev.viewsmith.lattice to
      dev.viewsmith.estimators,
      dev.viewsmith.sql,
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      dev.viewsmith.summaries,
      dev.viewsmith.report;
  exports dev.viewsmith.lattice.support to
      dev.viewsmith.estimators,
      dev.viewsmith.sql,
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      dev.viewsmith.examples,
      dev.viewsmith.cli,
      dev.viewsmith.report,
      dev.viewsmith.summaries,
      dev.viewsmith.ui;
}
