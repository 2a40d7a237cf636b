/** The desktop window. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.ui {
  requires transitive dev.viewsmith.lattice;
  requires atlantafx.base;
  requires dev.viewsmith.examples;
  requires dev.viewsmith.report;
  requires dev.viewsmith.sources;
  requires java.desktop;
  requires javafx.controls;

  exports dev.viewsmith.ui to
      dev.viewsmith.cli;
}
