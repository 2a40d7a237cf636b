package dev.viewsmith.estimators.scan;

import java.io.Serializable;

/** Makes empty sketches. The number of buckets is a power of two from 16 to 2^20. */
@FunctionalInterface
public interface SketchKind extends Serializable {
  Sketch create(int buckets);
}
