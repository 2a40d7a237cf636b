/** SQL as text. Nothing here opens a connection. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.sql {
  requires transitive dev.viewsmith.summaries;
  requires com.fasterxml.jackson.databind;
  requires net.sf.jsqlparser;

  exports dev.viewsmith.sql to
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      dev.viewsmith.examples;
  exports dev.viewsmith.sql.table to
      dev.viewsmith.examples,
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      com.fasterxml.jackson.databind;
  exports dev.viewsmith.sql.query to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.export to
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.approximate to
      dev.viewsmith.advisor;
}
