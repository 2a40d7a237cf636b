/** The commands. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.cli {
  requires dev.viewsmith.advisor;
  requires dev.viewsmith.examples;
  requires dev.viewsmith.sources;
  requires info.picocli;

  opens dev.viewsmith.cli to
      info.picocli;
}
