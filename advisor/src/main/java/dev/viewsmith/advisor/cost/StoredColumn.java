package dev.viewsmith.advisor.cost;

import dev.viewsmith.sources.engine.Spread;
import dev.viewsmith.sql.type.SqlType;

/**
 * What the room for one column of a view depends on.
 *
 * @param width the bytes of a value in memory. Those of text include 4 for its length.
 * @param unlimited whether its type sets no limit to the length of a value
 * @param spread that of a level, or of the values that an aggregate takes in
 */
public record StoredColumn(Form form, Role role, int width, boolean unlimited, Spread spread) {
  /** How its values are written. */
  public enum Form {
    WHOLE,
    DECIMAL,
    FLOAT,
    TEXT
  }

  /** How a row's value comes from those of its facts. */
  public enum Role {
    /** It is one of them: a level, a least or a greatest value. */
    ONE,
    SUM,
    /** It has all the digits that its type allows, as a mean or a variance does. */
    QUOTIENT
  }

  /** The digits after the point that make a floating-point number look random. */
  private static final int MOST_DIGITS = 8;

  private static final double RANDOM_BITS = 56;

  /** Describes a column of a type, whose values take {@code width} bytes unless the type says. */
  public static StoredColumn of(SqlType type, Role role, int width, Spread seen) {
    Form form =
        switch (type.family()) {
          case DECIMAL -> Form.DECIMAL;
          case FLOAT -> Form.FLOAT;
          default -> type.width().isPresent() ? Form.WHOLE : Form.TEXT;
        };
    int digits = seen.digits();
    boolean unlimited = form == Form.TEXT;
    if (type instanceof SqlType.Decimal decimal) {
      unlimited = decimal.precision() == 0;
      digits = unlimited ? digits : decimal.scale();
    } else if (type instanceof SqlType.Text text) {
      // A character may take four bytes, and a row 2,000 before its values move out.
      unlimited = text.length() == 0 || text.length() > 500;
    }
    return new StoredColumn(
        form,
        role,
        type.width().orElse(width),
        unlimited,
        new Spread(seen.distinct(), seen.span(), seen.mean(), digits));
  }

  /** Returns the usual size of a number, in a view whose rows have so many facts each. */
  double magnitude(double facts) {
    return spread.mean() * (role == Role.SUM ? facts : 1);
  }

  /** Returns the bits that tell its values apart when they lie in no order. */
  double bits(double facts) {
    if (form == Form.TEXT || (form == Form.WHOLE && spread.span() == 0 && role == Role.ONE)) {
      // What is no number but fills a wide type, as a uuid does, cannot be packed.
      return form == Form.WHOLE && width > Long.BYTES && spread.distinct() > 1
          ? width * 8
          : bitsFor(spread.distinct());
    }
    // The largest groups have half as many facts again as the mean, and at least a few.
    double more = role == Role.SUM && facts > 1 ? 1.5 * (facts - 1) + 2 : 0;
    double packed =
        Math.min(
            width * 8,
            bitsFor((spread.span() + more * spread.mean()) * Math.pow(10, spread.digits())));
    if (role == Role.QUOTIENT || (form == Form.FLOAT && spread.digits() > MOST_DIGITS)) {
      return Math.min(width * 7, RANDOM_BITS);
    }
    // Each addition of fractions may round, and about half of all long sums end up inexact.
    double inexact = form == Form.FLOAT && more > 0 && spread.digits() > 0 ? 1 - 1 / facts : 0;
    return Math.min(Math.max(packed, RANDOM_BITS), packed + inexact * RANDOM_BITS / 2);
  }

  static double bitsFor(double values) {
    return Math.ceil(Math.log1p(values) / Math.log(2));
  }
}
