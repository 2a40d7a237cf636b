package dev.viewsmith.summaries.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class OutlierSampleTest {
  /**
   * Chaudhuri and Motwani's Example 2: a plain sample of such rows gives a mean of 1 or of over 20.
   */
  @Test
  void keepingOutliersGivesTheMeanOf1099() {
    OutlierSample sample =
        new OutlierSample(
            new OutlierSample.Moments(10_000, 109_900, 100_009_900),
            List.of(new OutlierSample.Frequency(1000, 100), new OutlierSample.Frequency(1, 9900)),
            1,
            0.196,
            1);
    sample.add(() -> new int[0], 1, 9900);
    sample.add(() -> new int[0], 1000, 100);
    assertEquals(10.99, sample.rows().stream().mapToDouble(row -> row[0]).sum() / 10_000, 1e-9);
    assertEquals(101, sample.rows().size(), 1);
  }
}
