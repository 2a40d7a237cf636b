package dev.viewsmith.sql.ir;

import org.jspecify.annotations.Nullable;

/** The rows that a window function sees. */
public record Frame(Unit unit, Bound start, Bound end) {
  /** What a frame's offsets count. */
  public enum Unit {
    ROWS,
    RANGE,
    GROUPS
  }

  /** Which way a bound lies from the current row. */
  public enum Side {
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING
  }

  /** One end of a frame. Its offset holds only literals, and is null where it is unbounded. */
  public record Bound(Side side, @Nullable Expr offset) {}
}
