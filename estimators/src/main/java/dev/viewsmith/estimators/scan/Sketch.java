package dev.viewsmith.estimators.scan;

import dev.viewsmith.estimators.Estimate;
import java.io.Serializable;

/**
 * A small summary of the groups of one view. Duplicates and the order of rows change nothing, and
 * merging the sketches of two sets of rows gives the sketch of their union.
 */
public interface Sketch extends Serializable {
  /** Takes in a batch of rows. */
  void add(GroupHashes groups);

  /** Takes in all that another sketch of the same kind, size and seed has seen. */
  void merge(Sketch other);

  Estimate estimate();

  /** Returns the smallest sketch that gives the same estimate. */
  default Sketch compact() {
    return this;
  }

  /** Returns the most memory that the sketch takes. */
  long bytes();
}
