/**
 * A small SQL compiler: it reads queries, rewrites them onto views and writes exports. It opens no
 * connection.
 */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.sql {
  requires transitive dev.viewsmith.summaries;
  requires com.fasterxml.jackson.databind;

  exports dev.viewsmith.sql.type to
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      com.fasterxml.jackson.databind;
  exports dev.viewsmith.sql.ir to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.table to
      dev.viewsmith.examples,
      dev.viewsmith.sources,
      dev.viewsmith.advisor,
      com.fasterxml.jackson.databind;
  exports dev.viewsmith.sql.function to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.dialect to
      dev.viewsmith.examples,
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.parse to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.bind to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.write to
      dev.viewsmith.examples,
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.rewrite to
      dev.viewsmith.sources,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.export to
      com.fasterxml.jackson.databind,
      dev.viewsmith.advisor;
  exports dev.viewsmith.sql.approximate to
      dev.viewsmith.advisor;
}
