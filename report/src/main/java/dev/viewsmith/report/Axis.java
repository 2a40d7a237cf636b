package dev.viewsmith.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A scale from {@code low} to {@code high}, with round ticks. */
record Axis(
    String label, double low, double high, boolean logarithmic, DoubleFunction<String> format) {
  static Axis linear(String label, double high, DoubleFunction<String> format) {
    return new Axis(label, 0, high > 0 ? high : 1, false, format);
  }

  static Axis log(String label, double low, double high, DoubleFunction<String> format) {
    return new Axis(label, low, Math.max(high, low * 1.01), true, format);
  }

  /** Returns where a value lies, from 0 to 1. */
  double place(double value) {
    double share =
        logarithmic
            ? Math.log(Math.max(value, low) / low) / Math.log(high / low)
            : (value - low) / (high - low);
    return Math.max(0, Math.min(1, share));
  }

  List<Double> ticks(int most) {
    if (logarithmic && high / low >= 4) {
      double base = high / low >= 200 ? 10 : 2;
      int every = (int) Math.ceil(Math.log(high / low) / Math.log(base) / most);
      return IntStream.rangeClosed(-60, 60)
          .filter(power -> power % every == 0)
          .mapToObj(power -> Math.pow(base, power))
          .filter(this::holds)
          .toList();
    }
    double rough = (high - low) / most;
    double unit = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        unit
            * DoubleStream.of(1, 2, 5, 10)
                .filter(size -> size * unit >= rough)
                .findFirst()
                .orElse(10);
    return LongStream.rangeClosed((long) (low / step), (long) (high / step) + 1)
        .mapToObj(i -> (double) i * step)
        .filter(this::holds)
        .toList();
  }

  private boolean holds(double value) {
    return value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9);
  }

  /** Returns a number in a few characters: 0.25, 12, 3.4k, 20M. */
  static String compact(double value) {
    int thousands =
        Math.abs(value) < 1000 ? 0 : Math.min(5, (int) (Math.log10(Math.abs(value)) / 3));
    return new BigDecimal(value / Math.pow(1000, thousands))
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        + List.of("", "k", "M", "G", "T", "P").get(thousands);
  }
}
