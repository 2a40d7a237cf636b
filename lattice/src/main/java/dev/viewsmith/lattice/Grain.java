package dev.viewsmith.lattice;

import java.util.Locale;

/** A period of time that a level can cut timestamps to, from the finest to the coarsest. */
public enum Grain {
  MINUTE,
  HOUR,
  DAY,
  WEEK,
  MONTH,
  QUARTER,
  YEAR;

  /** Returns whether every period of this grain lies within one period of the other. */
  public boolean rollsUpTo(Grain other) {
    return this == other || (this != WEEK && compareTo(other) < 0);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
