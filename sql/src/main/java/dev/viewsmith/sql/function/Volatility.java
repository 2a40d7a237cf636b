package dev.viewsmith.sql.function;

/** What a value depends on besides its operands, from the least to the most. */
public enum Volatility {
  /** Nothing. A view can store it. */
  IMMUTABLE,
  /**
   * The session or the clock, so it is fixed within a statement. It can be computed from a view.
   */
  STABLE,
  /** Chance, or it has effects, or nothing is known of it. */
  VOLATILE;

  public Volatility max(Volatility other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
