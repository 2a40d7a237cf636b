package dev.viewsmith.lattice.api;

import java.util.Locale;

/** What a size rests on, from the weakest to the strongest. */
public enum Basis {
  /** Extrapolated from a sample. */
  SAMPLED,
  /** Read from a sketch of every row. */
  SKETCHED,
  /** Counted. */
  EXACT;

  /** Returns the lower-case name that JSON documents use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
