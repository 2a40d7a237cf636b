package dev.viewsmith.estimators.scan;

/**
 * K minimum values, which Aouiche and Lemire call Generalized Counting (Bar-Yossef and others
 * 2002). The limit is the first hash past the m smallest. The standard error is 1 / √m.
 */
public final class Kmv extends SmallestHashes {
  private static final long serialVersionUID = 1;

  public Kmv(int buckets) {
    super(buckets);
  }

  @Override
  long lowerLimit(long[] sorted) {
    return sorted[capacity];
  }
}
