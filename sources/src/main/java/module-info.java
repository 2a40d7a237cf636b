/** Cube files, and the facts in files and databases. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.sources {
  requires transitive dev.viewsmith.estimators;
  requires transitive dev.viewsmith.sql;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.yaml;
  requires duckdb.jdbc;
  requires java.sql;
  requires org.apache.commons.csv;
  requires org.dhatim.fastexcel.reader;

  uses java.sql.Driver;
  uses dev.viewsmith.sources.Cluster;

  exports dev.viewsmith.sources to
      dev.viewsmith.ui,
      dev.viewsmith.advisor,
      dev.viewsmith.examples,
      dev.viewsmith.cli;
  exports dev.viewsmith.sources.engine to
      com.fasterxml.jackson.databind,
      dev.viewsmith.advisor,
      dev.viewsmith.examples,
      dev.viewsmith.cli;
  exports dev.viewsmith.sources.jdbc to
      dev.viewsmith.advisor,
      dev.viewsmith.examples,
      dev.viewsmith.cli;
  exports dev.viewsmith.sources.text to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.effects to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.files to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.draw to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.cubefile to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.log to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sources.infer to
      dev.viewsmith.advisor;
}
