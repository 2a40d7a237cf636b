/** SQL as text. Nothing here opens a connection. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.sql {
  requires transitive dev.viewsmith.lattice;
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
}
