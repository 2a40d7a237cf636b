package dev.viewsmith.advisor.format;

import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number and its unit, as people type them: {@code 10%}, {@code 50,000 rows}, {@code 1.5GiB}. */
public record Quantity(BigDecimal amount, String unit) {
  private static final Pattern FORM =
      Pattern.compile(
          "((?:[1-9]\\d{0,2}(?:[,_]\\d{3})+|\\d{1,18})(?:\\.\\d{1,18})?|\\.\\d{1,18})\\s*([a-z%]*)");

  public static Optional<Quantity> parse(String text) {
    Matcher form = FORM.matcher(Words.fold(text));
    return form.matches()
        ? Optional.of(
            new Quantity(new BigDecimal(form.group(1).replaceAll("[,_]", "")), form.group(2)))
        : Optional.empty();
  }

  /** Reads a share above 0% and below 100%, and returns it as a fraction. */
  public static double share(String text, String what) {
    return parse(text)
        .filter(Quantity::isShare)
        .map(share -> share.amount().doubleValue() / 100)
        .filter(share -> share > 0 && share < 1)
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + text
                        + "' cannot be "
                        + what
                        + ". Give a share above 0% and below 100%, such as 5%."));
  }

  public boolean isShare() {
    return unit.equals("%");
  }

  public boolean isWhole() {
    return amount.stripTrailingZeros().scale() <= 0;
  }

  /** Returns the amount times a factor, rounded down. A share is taken of the factor. */
  public long times(long factor) {
    return amount
        .multiply(BigDecimal.valueOf(factor))
        .movePointLeft(isShare() ? 2 : 0)
        .min(BigDecimal.valueOf(Long.MAX_VALUE))
        .longValue();
  }
}
