package dev.viewsmith.advisor;

import dev.viewsmith.advisor.planning.SpaceLimit;
import org.jspecify.annotations.Nullable;

/**
 * The space that a plan's views may take: a share of the rows of all its fact tables, rows, or
 * bytes.
 */
public final class Budget {
  final SpaceLimit space;

  private Budget(SpaceLimit space) {
    this.space = space;
  }

  /**
   * Reads a budget such as {@code 10%}, {@code 50000rows}, {@code 500MB} or {@code 2GiB}.
   *
   * @throws InputException if it is none of those
   */
  public static Budget parse(String text) {
    return new Budget(SpaceLimit.parse(text));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Budget budget && space.equals(budget.space);
  }

  @Override
  public int hashCode() {
    return space.hashCode();
  }

  /** Returns the budget as it was written. */
  @Override
  public String toString() {
    return space.text();
  }
}
