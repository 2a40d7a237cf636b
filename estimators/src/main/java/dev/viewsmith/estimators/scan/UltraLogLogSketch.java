package dev.viewsmith.estimators.scan;

import com.dynatrace.hash4j.distinctcount.UltraLogLog;
import dev.viewsmith.estimators.Estimate;

/** UltraLogLog (Ertl 2024), as hash4j implements it. The standard error is at most 0.782 / √m. */
public final class UltraLogLogSketch implements Sketch {
  private static final long serialVersionUID = 1;
  public static final double ERROR = 0.782;

  private final byte[] registers;

  public UltraLogLogSketch(int buckets) {
    registers = new byte[buckets];
  }

  @Override
  public void add(GroupHashes groups) {
    UltraLogLog sketch = UltraLogLog.wrap(registers);
    long[] hashes = groups.hashes();
    for (int i = 0; i < groups.rows(); i++) {
      sketch.add(hashes[i]);
    }
  }

  @Override
  public void merge(Sketch other) {
    UltraLogLog.wrap(registers).add(UltraLogLog.wrap(((UltraLogLogSketch) other).registers));
  }

  @Override
  public Estimate estimate() {
    return Estimate.withRelativeError(
        UltraLogLog.wrap(registers).getDistinctCountEstimate(),
        ERROR / Math.sqrt(registers.length));
  }

  @Override
  public long bytes() {
    return registers.length;
  }
}
