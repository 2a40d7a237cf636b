/** The commands. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.cli {
  requires dev.viewsmith.advisor;
  requires dev.viewsmith.examples;
  requires dev.viewsmith.sources;
  requires dev.viewsmith.report;
  requires dev.viewsmith.ui;
  requires info.picocli;
  requires java.logging;
  requires org.apache.commons.csv;

  opens dev.viewsmith.cli to
      info.picocli;
}
