package dev.viewsmith.estimators;

import dev.viewsmith.estimators.sample.Sample;
import dev.viewsmith.estimators.scan.ScanJob;
import dev.viewsmith.estimators.scan.Sketch;
import dev.viewsmith.lattice.View;
import dev.viewsmith.lattice.api.Progress;
import java.util.List;

/**
 * The fact rows, joined and reduced to the cube's levels. This is the only way in which estimators
 * and selectors reach the data. NULL is a value like any other.
 */
public interface Facts {
  /** Returns the number of rows, which is at least 1. */
  long rowCount();

  /** Returns a uniform sample of rows, without replacement. One seed gives one sample. */
  Sample sample(int rows, long seed, Progress progress);

  /** Reads every row once, and returns a sketch for each of the job's views. */
  List<Sketch> sketch(ScanJob job, Progress progress);

  /** Returns the exact number of groups in each view. */
  long[] count(List<View> views, Progress progress);

  /** Returns the bytes that one value of a level takes on average. */
  int width(int level);
}
