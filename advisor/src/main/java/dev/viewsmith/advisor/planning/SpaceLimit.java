package dev.viewsmith.advisor.planning;

import dev.viewsmith.advisor.format.Quantity;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The space that a plan's views may take.
 *
 * @param text as it was written
 * @param bytesPerUnit 0 where space is counted in rows
 */
public record SpaceLimit(String text, Quantity quantity, long bytesPerUnit) {
  private static final List<String> PREFIXES = List.of("", "k", "m", "g", "t", "p");

  /** Reads a share, rows or bytes, and throws an {@link InputException} for anything else. */
  public static SpaceLimit parse(String text) {
    Quantity quantity = Quantity.parse(text).orElse(null);
    if (quantity != null) {
      if (quantity.isShare() || (quantity.unit().matches("rows?") && quantity.isWhole())) {
        return new SpaceLimit(text.strip(), quantity, 0);
      }
      Matcher bytes = Pattern.compile("(?:([kmgtp])(i?))?b(?:ytes)?").matcher(quantity.unit());
      if (bytes.matches()) {
        int power = PREFIXES.indexOf(Objects.requireNonNullElse(bytes.group(1), ""));
        return new SpaceLimit(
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

  public boolean inBytes() {
    return bytesPerUnit > 0;
  }

  /** Returns the rows or the bytes allowed, given the rows of all the fact tables. */
  public long limit(long factRows) {
    return quantity.times(quantity.isShare() ? factRows : Math.max(1, bytesPerUnit));
  }

  /** Returns an amount of space in this limit's unit, in words. */
  String describe(long space) {
    return inBytes() ? Words.bytes((double) space) : Words.count(space, "row");
  }

  /** Returns the mistake of pinning views that take more than this allows. */
  InputException overPinned(long space, long limit) {
    return new InputException(
        "The pinned views take "
            + describe(space)
            + ", and the budget is "
            + describe(limit)
            + ". Raise --budget, or pin less.");
  }

  /** Returns a limit of so much space in the same unit. */
  SpaceLimit exactly(long space) {
    return parse(space + (inBytes() ? "B" : "rows"));
  }
}
