package dev.viewsmith.advisor;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The space that a plan's views may take: a share of the fact table's rows, rows, or bytes. */
public final class Budget {
  private static final List<String> PREFIXES = List.of("", "k", "m", "g", "t", "p");

  private final String text;
  private final Quantity quantity;
  private final long bytesPerUnit;

  private Budget(String text, Quantity quantity, long bytesPerUnit) {
    this.text = text;
    this.quantity = quantity;
    this.bytesPerUnit = bytesPerUnit;
  }

  /**
   * Reads a budget such as {@code 10%}, {@code 50000rows}, {@code 500MB} or {@code 2GiB}.
   *
   * @throws InputException if it is none of those
   */
  public static Budget parse(String text) {
    Quantity quantity = Quantity.parse(text).orElse(null);
    if (quantity != null) {
      if (quantity.isShare() || (quantity.unit().matches("rows?") && quantity.isWhole())) {
        return new Budget(text.strip(), quantity, 0);
      }
      Matcher bytes = Pattern.compile("(?:([kmgtp])(i?))?b(?:ytes)?").matcher(quantity.unit());
      if (bytes.matches()) {
        int power = PREFIXES.indexOf(Objects.requireNonNullElse(bytes.group(1), ""));
        return new Budget(
            text.strip(),
            quantity,
            (long) Math.pow("i".equals(bytes.group(2)) ? 1024 : 1000, power));
      }
    }
    throw new InputException(
        "'"
            + text
            + "' is not a budget. Give a share of the fact table's rows (10%), rows (50000rows) or"
            + " bytes (500MB, 2GiB).");
  }

  boolean inBytes() {
    return bytesPerUnit > 0;
  }

  /** Returns an amount of space in this budget's unit, in words. */
  String describe(long space) {
    return inBytes() ? Words.bytes((double) space) : Words.count(space, "row");
  }

  /** Returns the rows or the bytes allowed. */
  long limit(long factRows) {
    return quantity.times(quantity.isShare() ? factRows : Math.max(1, bytesPerUnit));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Budget budget && text.equals(budget.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** Returns the budget as it was written. */
  @Override
  public String toString() {
    return text;
  }
}
