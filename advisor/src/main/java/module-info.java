/** The Java API of viewsmith. Start at {@link dev.viewsmith.advisor.Advisor}. */
@org.jspecify.annotations.NullMarked
module dev.viewsmith.advisor {
  requires transitive dev.viewsmith.lattice;
  requires com.fasterxml.jackson.databind;
  requires commons.math3;
  requires dev.viewsmith.sources;

  exports dev.viewsmith.advisor;

  opens dev.viewsmith.advisor to
      com.fasterxml.jackson.databind;
  opens dev.viewsmith.advisor.cost to
      com.fasterxml.jackson.databind;
  opens dev.viewsmith.advisor.format to
      com.fasterxml.jackson.databind;
  opens dev.viewsmith.advisor.summary to
      com.fasterxml.jackson.databind;
}
