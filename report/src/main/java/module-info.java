/** Charts that can be drawn on any surface, and self-contained HTML pages of them. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.report {
  requires transitive dev.viewsmith.advisor;

  exports dev.viewsmith.report to
      dev.viewsmith.cli,
      dev.viewsmith.ui;
}
