/** Ready cubes with their data. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.examples {
  requires transitive dev.viewsmith.lattice;
  requires com.fasterxml.jackson.databind;
  requires commons.math3;
  requires dev.viewsmith.sources;
  requires org.apache.commons.csv;
  requires tpch;

  exports dev.viewsmith.examples to
      dev.viewsmith.cli,
      dev.viewsmith.ui;
}
