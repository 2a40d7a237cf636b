package dev.viewsmith.estimators.scan;

/**
 * Gibbons and Tirthapura (2001): keeps the groups whose hash has at least t leading zeros, and
 * raises t when over m are kept. The standard error is from 1 / √m to 1.41 / √m.
 */
public final class GibbonsTirthapura extends SmallestHashes {
  private static final long serialVersionUID = 1;

  public GibbonsTirthapura(int buckets) {
    super(buckets);
  }

  @Override
  long lowerLimit(long[] sorted) {
    return Long.highestOneBit(sorted[capacity]);
  }
}
