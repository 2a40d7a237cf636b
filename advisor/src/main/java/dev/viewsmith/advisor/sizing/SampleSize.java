package dev.viewsmith.advisor.sizing;

import dev.viewsmith.advisor.format.Quantity;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import org.jspecify.annotations.Nullable;

/** How many rows to sample. */
public record SampleSize(@Nullable Quantity given, boolean auto) {
  static final SampleSize DEFAULT = new SampleSize(null, false);

  /** Fewer rows show too few repeats, and more cost more than confirming the plan does. */
  static final int FEWEST_BY_DEFAULT = 10_000;

  private static final int MOST_BY_DEFAULT = 200_000;

  public static SampleSize parse(String text) {
    if (Words.fold(text).equals("auto")) {
      return new SampleSize(null, true);
    }
    return Quantity.parse(text)
        .filter(
            size ->
                size.amount().signum() > 0
                    && (size.isShare()
                        ? size.amount().doubleValue() <= 100
                        : size.unit().matches("(rows?)?") && size.isWhole()))
        .map(size -> new SampleSize(size, false))
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + text
                        + "' is not a sample size. Give a share above 0% and up to 100% (1%), auto,"
                        + " or a number of rows (50000)."));
  }

  int rows(long factRows) {
    long rows =
        given == null
            ? Math.max(FEWEST_BY_DEFAULT, Math.min(MOST_BY_DEFAULT, factRows / 100))
            : given.times(given.isShare() ? factRows : 1);
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.min(factRows, rows)));
  }
}
